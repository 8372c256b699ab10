import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { translatePaths } from "@isoglot/library/internal";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { readTree, scratchFolder } from "../support/cli.js";
import { recording } from "../support/providers.js";

const group = (name) =>
  Object.fromEntries(Array.from({ length: 6 }, (_, index) => [`k${index}`, `Text ${index} of ${name}`]));

const flat = (tree, path = "") =>
  Object.entries(tree).flatMap(([name, value]) =>
    typeof value === "string" ? `${path}${name}=${value}\n` : flat(value, `${path}${name}.`),
  );

const FORMATS = {
  "en.json": (tree) => JSON.stringify(tree, null, 2),
  "en.yml": (tree) => stringify({ en: tree }),
  "en.properties": (tree) => flat(tree).join(""),
};

function before() {
  const files = { one: "{count} file", other: "{count} files" };
  return {
    a: group("a"),
    b: group("b"),
    c: group("c"),
    d: group("d"),
    list: ["First", "Second", "Third"],
    files,
    icon: "home",
  };
}

function after() {
  const { a, b, c, list, ...rest } = before();
  const { k0, k1, k2, ...others } = b;
  const changed = {
    a: { first: "New at the start", ...a, last: "New at the end" },
    b: { k0, k1, k2, middle: "New between", ...others },
  };
  return {
    ...changed,
    e: group("e"),
    c: { ...c, k2: "Changed words", k4: "Changed under an edit" },
    list: list.slice(0, 2),
    ...rest,
  };
}

/** Translates, edits the source and one target, and translates again. `padding` makes the source large. */
async function update(name, padding) {
  const write = (tree) => FORMATS[name](tree) + padding;
  const cwd = scratchFolder({ [name]: write(before()) });
  const run = async () => {
    const provider = recording();
    const { files } = await translatePaths([join(cwd, name)], {
      to: "fr,pl",
      provider,
      settings: { memory: false },
    });
    return {
      sent: provider.sent.toSorted(),
      reports: files.map(({ report }) => [report.segments, report.warnings]),
    };
  };
  await run();
  const french = join(cwd, name.replace("en", "fr"));
  const edited = readFileSync(french, "utf8")
    .replace(/Text 4 of c|Text 1 of d/gi, "Corrigé")
    .replace(/.*Text 3 of d.*\n/i, "");
  writeFileSync(french, edited);
  writeFileSync(join(cwd, name), write(after()));
  const runs = [await run(), await run()];
  return { runs, files: Object.values(readTree(cwd)).map((text) => text.replace(padding, "")) };
}

test.each(Object.keys(FORMATS))(
  "a large %s, of which only the open keys are read, is updated as a small one is",
  async (name) => {
    const small = await update(name, "");
    expect(small.runs[0].sent.join()).toMatch(/New between.*Text 3 of d/);
    expect(await update(name, `${" ".repeat(999)}\n`.repeat(101))).toEqual(small);
  },
);
