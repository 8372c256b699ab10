import { findTagFault } from "@isoglot/model";
import fc from "fast-check";
import { expect, test } from "vitest";
import { protect, reprotect, restore } from "./protect.js";

const dollar = (inner: string) => `$\{${inner}}`;

test.each([
  ..."{name} {} {0:.2f} {{count}} {{{raw}}} %s %d %.2f %lld %@ %(n)d %1$s %{n} %<n>d %1 $t(a.b) @:a.b $USER$ &amp; <br/> <br>".split(
    " ",
  ),
  dollar("x.y"),
  "{{ a | upper }}",
  "{n, number, percent}",
  "{% if a %}",
  '<img src="a.png" alt="A b">',
  "`npm run test`",
  "<code>rm -r</code>",
  "https://example.com/a_(b)?c=%20d&e#f",
  "www.example.com/a",
  "--dry-run",
  "--out=FILE",
  "@Model.Name",
  "first.last+tag@example.co.uk",
])("%s becomes a tag", (piece) => {
  const source = protect(`See (${piece}), or ${piece}.`);
  expect(source.text).toBe("See (<x1/>), or <x2/>.");
  expect(restore(source, "<x2/> <x1/>")).toBe(`${piece} ${piece}`);
});

test.each([
  "50% off",
  "He waited --and waited--for the well-known 5--7 -- or so",
  "100%sure, 20 % done, 5%discount",
  "Indirim %50 oldu",
  "a < b and c > d",
  "if x<y then z>1",
  "It costs $5 or US$10",
  "R&D; more",
  "{see the note below}",
  "Meet @ 5: bring it",
  "it`s Bob`s",
  "C:\\new\\table",
])("%j stays text", (text) => {
  expect(protect(text).text).toBe(text);
});

test("added tags are numbered after the segment's own, and paired markup becomes a span", () => {
  expect(protect('<g1>Hi</g1> <a href="/x">{n} <0>new</0></a><x2/>').text).toBe(
    "<g1>Hi</g1> <g3><x4/> <g5>new</g5></g3><x2/>",
  );
  expect(protect("<b>a <g1>b</b> c</g1>").text).toBe("<x2/>a <g1>b<x3/> c</g1>");
});

test("a restored answer gets its tags back, even where a literal is the digit of a tag", () => {
  const source = protect("<g1>Gate</g1> 1", { ranges: [{ start: 14, end: 15 }] });
  expect(reprotect(source, restore(source, "<g1>Tor</g1> <x2/>"))).toBe("<g1>Tor</g1> <x2/>");
});

test("an address ends where CJK text begins", () => {
  expect(protect("詳細はhttps://example.com/aを参照。").text).toBe("詳細は<x1/>を参照。");
});

test("whatever the text, its tags are sound and restoring gives it back", () => {
  const pieces = [
    ..."{}%$<>/`@:&; \nas1",
    "<b>",
    "</b>",
    "<i>",
    "</i>",
    "<code>",
    "</code>",
    "<x1/>",
    "{{",
    "}}",
    "http://",
  ];
  const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 30 }).map((parts) => parts.join(""));
  const property = fc.property(texts, (text) => {
    const source = protect(text);
    expect(findTagFault(source.text, source.text)).toBeUndefined();
    expect(restore(source, source.text)).toBe(text);
  });
  fc.assert(property, { seed: 3, numRuns: 2000 });
});

test("the short form of an option stays beside its long one", () => {
  expect(protect("-h, --help  show a -b list").text).toBe("<x1/>, <x2/>  show a -b list");
});
