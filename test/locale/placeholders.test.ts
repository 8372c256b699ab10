import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { answering, shout, textsOf } from "../prose/rewrite.js";
import { reversing, upper } from "../support/providers.js";
import { extract, translate } from "../support/translate.js";

const json = (value) => JSON.stringify({ message1: value });
const messageIn = ({ text }) => JSON.parse(text).message1;

test.each([
  ["Hello <i>:user</i>, :userName and :Team", "Hello <g1><x2/></g1>, <x3/> and <x4/>"],
  ["From :min-:max at 10:30, note:this", "From <x1/>-<x2/> at 10:30, note:this"],
  ["Pay $amount to @owner, not A$AP or a@b", "Pay <x1/> to <x2/>, not A$AP or a@b"],
  ["Found __total__ in %folder and %dpx", "Found <x1/> in <x2/> and <x3/>px"],
  ["Has %#@files@ of %L1", "Has <x1/> of <x2/>"],
  ["A [i]rare[/i] [url=/a]gem[/url] [beta]", "A <g1>rare</g1> <g2>gem</g2> [beta]"],
  ["<size=20>Big</size> §cred §12 stone", "<g1>Big</g1> <x2/>red §12 stone"],
  ["Call ``a`` or ``b`` in :py:func:`os.open` of |name|", "Call <x1/> or <x2/> in <x3/> of <x4/>"],
  [
    "See :ref:`the guide <intro>` and `our site <https://a.org>`_",
    "See <g1>the guide</g1> and <g2>our site</g2>",
  ],
  ["Press :guilabel:`Save` now", "Press <g1>Save</g1> now"],
  ["Read [[Help:Pages|the help]] or [[Main]]", "Read <g1>the help</g1> or <x2/>"],
  ["<style>p { color: red }</style>Run <code>make all</code>", "<x1/>Run <x2/>"],
])("%s", async (message, sent) => {
  expect(await textsOf("en.json", json(message))).toEqual([sent]);
});

test("a segment says what its placeholders stand for", async () => {
  const { segments } = await extract("en.json", json("<b>{count}</b> left<br>here"));
  expect(segments[0].context.standsFor).toEqual({ 2: "{count}", 3: "line break" });
});

test("the format flag of a PO entry decides its grammar, and msgfmt accepts the result", async () => {
  const entries = [
    ["sh", "Move $a to $dest_dir now"],
    ["c", "Room% d of %s here"],
    ["qt", "Copy %L1 of %12 files"],
    ["lisp", "Found ~d items in ~a"],
    ["python-brace", "Hello {name} from {place}"],
    ["no-c", "All 5 %off today"],
  ];
  const source = entries.map(([flag, id]) => `#, ${flag}-format\nmsgid "${id}"\nmsgstr ""\n`).join("\n");
  expect(await textsOf("a.pot", source)).toEqual([
    "Move <x1/> to <x2/> now",
    "Room<x1/> of <x2/> here",
    "Copy <x1/> of <x2/> files",
    "Found <x1/> items in <x2/>",
    "Hello <x1/> from <x2/>",
    "All 5 %off today",
  ]);
  const check = (input) => spawnSync("msgfmt", ["-c", "-o", "/dev/null", "-"], { input }).status;
  const output = await shout("a.pot", source);
  expect(check(output)).toBe(0);
  expect(check(output.replace("TO $dest_dir", "TO $DEST_DIR"))).toBe(1);
  expect(check((await translate("a.pot", source.replace(/#, lisp[^#]*/, ""), reversing)).text)).toBe(0);
});

describe("access keys", () => {
  test.each([
    ["E&xit", "Exit", "Exportar", "E&xportar"],
    ["E&xit", "Exit", "Salir", "&Salir"],
    ["Save &As...", "Save As...", "Bewaar als...", "Bewaar &als..."],
    ["&Open…", "Open…", "開く…", "開く(&O)…"],
    ["終了(&X)", "終了", "Exit", "E&xit"],
    ["&Find", "Find", "Such & Find", "Such && &Find"],
    ["Pre_ferences", "Preferences", "Opciones", "_Opciones"],
    ["R&D costs", "R&D costs", "F&E-Kosten", "F&E-Kosten"],
  ])("%s is sent as %s, and %s becomes %s", async (label, sent, answer, written) => {
    const { text } = await answering("a.pot", `msgid "${label}"\nmsgstr ""\n`, { [sent]: answer });
    expect(text).toContain(`msgstr "${written}"`);
  });
});

test("a wiki plural is whole sentences, in the forms of the target", async () => {
  const source = json("Moved {{PLURAL:$1|$1 page|$1 [[Pages|pages]]|0=nothing}} today");
  expect(messageIn(await translate("en.json", source, upper, { to: "ja" }))).toBe(
    "{{PLURAL:$1|MOVED $1 [[Pages|PAGES]] TODAY|0=MOVED NOTHING TODAY}}",
  );
  expect((await extract("en.json", source, { targets: ["pl"] })).segments).toHaveLength(5);
  expect(messageIn(await answering("en.json", json("{{GENDER:$1|He|She}} left"), "A|B"))).toBe(
    "{{GENDER:$1|A&#124;B|A&#124;B}}",
  );
});

describe("values that look like code", () => {
  const source = JSON.stringify({
    sent: ["ready-made", "up-to-date", "30-day", "in/out"],
    icon: "cart",
    look: "btn-wide",
    field: "first_name",
    wordless: ["https://a.org/some/page", "#ffaadd", "en-GB", "true"],
  });

  test("joined words are translated, and one warning counts the others that have words", async () => {
    const { segments, warnings } = await extract("en.json", source);
    expect(segments.map(({ text }) => text)).toEqual(["ready-made", "up-to-date", "30-day", "in/out"]);
    expect(warnings).toMatchObject([
      { code: "text-kept", place: "icon", message: expect.stringMatching(/^3 values.*--all-values/) },
    ]);
  });

  test("all_values takes those, and only those", async () => {
    const { segments, warnings } = await extract("en.json", source, { all_values: true });
    expect(segments.slice(4).map(({ text }) => text)).toEqual(["cart", "btn-wide", "first_name"]);
    expect(warnings).toEqual([]);
  });

  test("Android's stored values stay, and their labels do not", async () => {
    const array = (name, ...items) =>
      `<string-array name="${name}">${items.map((item) => `<item>${item}</item>`).join("")}</string-array>`;
    const resources = [
      array("sortLabels", "By name", "By age"),
      array("sortValues", "Name", "@string/by_age"),
      array("units", "metres", "feet"),
      array("moral_values", "Honesty", "Hard work"),
      '<string name="by_age">age</string><string name="pref_key_sort">sort</string>',
    ];
    expect(await textsOf("strings.xml", `<resources>${resources.join("")}</resources>`)).toEqual([
      ...["By name", "By age", "metres", "feet", "Honesty", "Hard work"],
    ]);
  });
});
