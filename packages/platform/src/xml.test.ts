import fc from "fast-check";
import { SaxesParser } from "saxes";
import { describe, expect, test } from "vitest";
import { childElements, descendants, parseXml, parseXmlDocument, perSpelling } from "./xml.js";

/** What a document says, as a list of events; "refused" where it is not well-formed. */
function readBySaxes(source) {
  const events = [];
  const parser = new SaxesParser();
  let depth = 0;
  parser.on("opentag", ({ name, attributes }) => {
    depth++;
    events.push(["open", name, Object.entries(attributes)]);
  });
  parser.on("closetag", () => {
    depth--;
    events.push(["close"]);
  });
  parser.on("text", (text) => depth > 0 && events.push(["text", text]));
  parser.on("cdata", (text) => events.push(["cdata", text]));
  parser.on("comment", (text) => events.push(["comment", text]));
  parser.on("processinginstruction", ({ body }) => events.push(["instruction", body]));
  try {
    parser.write(source).close();
    return events;
  } catch {
    return "refused";
  }
}

function eventsOf(node) {
  if (node.kind !== "element") return [[node.kind, node.text]];
  return [
    ["open", node.name, Object.entries(node.attributes)],
    ...node.children.flatMap(eventsOf),
    ["close"],
  ];
}

function read(source) {
  try {
    return parseXmlDocument(source).children.flatMap(eventsOf);
  } catch (error) {
    if (error.code === "syntax-error") return "refused";
    throw error;
  }
}

const some = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((parts) => parts.join(""));
const WORDS = [
  "a",
  "é",
  "語",
  "😀",
  " ",
  "\t",
  "\n",
  "\r\n",
  "\r",
  ">",
  "]]",
  "&amp;",
  "&lt;",
  "&#10;",
  "&#x1F600;",
];
const name = fc.constantFrom("a", "w:p", "_x-1.b", "é", "語", "constructor", "__proto__");
const attribute = fc
  .tuple(
    fc.constantFrom(" ", "\n\t"),
    name,
    fc.constantFrom("=", " = "),
    fc.constantFrom('"', "'"),
    some(WORDS, 3),
  )
  .map(([space, key, equals, quote, value]) => space + key + equals + quote + value + quote);
const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      name,
      fc.array(attribute, { maxLength: 3 }),
      some([" "], 1),
      fc.array(tie("node"), { maxLength: 3 }),
    )
    .map(([tag, attributes, space, nodes]) => {
      const head = `<${tag}${attributes.join("")}${space}`;
      return nodes.length > 0 ? `${head}>${nodes.join("")}</${tag}${space}>` : `${head}/>`;
    }),
  node: fc.oneof(
    { maxDepth: 4 },
    some(WORDS, 4),
    tie("element"),
    fc.constantFrom("<!-- <a> -->", "<!---->", "<![CDATA[<&\r\n]]]>", "<?pi a ?>", "<?pi?>"),
  ),
}));
const prolog = fc.constantFrom(
  "",
  "\ufeff",
  '<?xml version="1.0" encoding=\'UTF-8\' standalone="yes"?>\r\n',
  "<!--c-->",
);
const documents = fc.tuple(prolog, element, some(["\n", "<!--c-->"], 2)).map((parts) => parts.join(""));

describe("beside saxes", () => {
  test("documents read alike", () => {
    fc.assert(
      fc.property(documents, (source) => {
        expect(read(source)).toEqual(readBySaxes(source));
      }),
      { numRuns: 2000 },
    );
  });

  test("damaged documents are refused alike", () => {
    const damage = fc.constantFrom(
      "",
      "<",
      ">",
      "&",
      '"',
      "'",
      "/",
      "=",
      "-",
      " ",
      "x",
      "\x01",
      "&x;",
      "&#0;",
      "<b/>",
    );
    let refused = 0;
    const property = fc.property(documents, fc.nat(), fc.nat(2), damage, (whole, place, length, put) => {
      const characters = [...whole];
      characters.splice(place % characters.length, length, put);
      const source = characters.join("");
      // saxes lets a question mark end an instruction's target, which §2.6 does not.
      fc.pre(!/<\?\w+\?[^>]/.test(source));
      const expected = readBySaxes(source);
      if (expected === "refused") refused++;
      expect(read(source)).toEqual(expected);
    });
    fc.assert(property, { numRuns: 5000, seed: 1 });
    expect(refused).toBeGreaterThan(2000);
  });
});

test("every node's range is its own markup, and the children of an element fill its content", () => {
  const property = fc.property(documents, (source) => {
    fc.pre(read(source) !== "refused");
    for (const { name, start, end, contentStart, contentEnd, children } of descendants(
      parseXmlDocument(source),
    )) {
      expect(parseXml(source.slice(start, end)).name).toBe(name);
      const content = children.map((child) => source.slice(child.start, child.end)).join("");
      expect(content).toBe(source.slice(contentStart, contentEnd));
    }
  });
  fc.assert(property, { numRuns: 300 });
});

test("a document's own entities are neither expanded nor fetched", () => {
  const doctype = `<!DOCTYPE a [<!-- it's ] --><!ENTITY e SYSTEM "file:///etc/hostname"><!ENTITY f "]>">]>`;
  expect(read(`${doctype}<a b="&f;">&e;&amp;</a>`)).toEqual([
    ["open", "a", [["b", "&f;"]]],
    ["text", "&e;&"],
    ["close"],
  ]);
});

test("an element with very many attributes is read, and a repeat among them is found", () => {
  const many = Array.from({ length: 50_000 }, (_, index) => ` a${index}="1"`).join("");
  expect(Object.keys(parseXml(`<a${many}/>`).attributes)).toHaveLength(50_000);
  expect(() => parseXml(`<a${many} a0="2"/>`)).toThrow("the attribute a0 is given twice");
});

test.each([
  ["<a>\r\n\r\nfish & chips</a>", "line 3, column 6: a bare & must be written &amp;"],
  ["<a>\n&nbsp;</a>", "line 2, column 1: &nbsp; is no known entity"],
  ["<a>1 < 2</a>", "line 1, column 6: a bare < must be written &lt;"],
  ["<a><b></a>", "line 1, column 10: </b> was expected"],
  ["<a><b>", "<b> is never closed"],
  ["<a b=c/>", '<a> has an attribute that is not written name="value"'],
  ['<a b="c', "<a> is cut short"],
  ["<a/><a/>", "only one root element"],
  [' <?xml version="1.0"?><a/>', "is not at the very start"],
  ["", "there is no root element"],
])("%j is refused with its place and cause", (source, message) => {
  expect(() => parseXml(source)).toThrow(message);
});

test("a function of markup runs once for each spelling in a document", () => {
  const seen = [];
  const readValue = perSpelling(({ attributes }) => seen.push(attributes.v) && attributes.v);
  const values = () => childElements(parseXml('<r><a v="1"/><a v="2"/><a v="1"/></r>')).map(readValue);
  expect([values(), values()]).toEqual([
    ["1", "2", "1"],
    ["1", "2", "1"],
  ]);
  expect(seen).toEqual(["1", "2", "1", "2"]);
});
