import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { mergeSettings } from "@isoglot/model";
import { extractDocument, withSession } from "@isoglot/pipeline";
import { exportXliff, mergeXliff } from "@isoglot/tools/xliff";
import { describe, expect, test } from "vitest";
import { ROOT, readTree, runCli, scratchFolder, UPPER } from "../support/cli.js";
import { translateOn } from "../support/translate.js";

const settings = mergeSettings({ from: "en", provider: UPPER, memory: false });
const merge = (folder, request = {}) =>
  mergeXliff({ xliff: join(folder, "job.xlf"), settings: mergeSettings(), overrides: {}, ...request });

/** Writes job.xlf beside a source, and gives what translating it directly would. */
function prepare(folder, name, { to = "de", pretranslate = true } = {}) {
  const source = { name, bytes: readFileSync(join(folder, name)) };
  return withSession({ settings }, async (session) => {
    const document = await extractDocument(session, source, { targets: [to] });
    const { xliff } = await exportXliff(session, source, document, { to, pretranslate });
    writeFileSync(join(folder, "job.xlf"), xliff);
    return { xliff, direct: Buffer.from((await translateOn(session, source, to)).bytes) };
  });
}

test.each(["report.docx", "deck.pptx", "budget.xlsx"])(
  "%s through XLIFF is the file that a direct run gives",
  async (name) => {
    const folder = scratchFolder();
    copyFileSync(join(ROOT, "examples", name), join(folder, name));
    const { direct } = await prepare(folder, name);
    const { output, status } = await merge(folder);
    expect([status, readFileSync(output).equals(direct)]).toEqual(["complete", true]);
  },
);

test("an old output is backed up", async () => {
  const folder = scratchFolder({ "a.txt": "Good morning", "a_translated.txt": "By hand" });
  await prepare(folder, "a.txt");
  expect((await merge(folder)).backupRun).toBeDefined();
});

test("plural forms are the target's, and placeholders and control characters are tags", async () => {
  const messages = {
    files: "{n, plural, one {# file} other {# files}}",
    bell: "Ring\u0007 at https://a.example/x now",
  };
  const folder = scratchFolder({ "en.json": JSON.stringify(messages) });
  const { xliff, direct } = await prepare(folder, "en.json", { to: "ru" });
  expect(xliff.match(/resname="files"/g)).toHaveLength(4);
  expect(xliff).toContain(
    '<source>Ring<x id="1"/> at <x id="2" equiv-text="https://a.example/x"/> now</source>',
  );
  await merge(folder);
  expect(readFileSync(join(folder, "ru.json"), "utf8")).toBe(direct.toString());
});

test("a copied source counts as translated, and can be approved, once its words are changed", async () => {
  const cwd = scratchFolder({ "a.txt": "Good day.\n\nGood night.\n" });
  const { stdout } = await runCli("extract a.txt --xliff --copy-source --from en --to de".split(" "), {
    cwd,
  });
  writeFileSync(join(cwd, "job.xlf"), stdout.replace("Good day.</target>", "Guten Tag.</target>"));
  const { units } = await merge(cwd, { approve: true });
  expect(units).toEqual({ total: 2, translated: 1, untranslated: 1, approved: 1 });
});

test("a control character, which XML cannot hold, comes back", async () => {
  const folder = scratchFolder({ "a.txt": "Ring\u0007 the bell\n" });
  await prepare(folder, "a.txt");
  expect(readFileSync((await merge(folder)).output, "utf8")).toBe("RING\u0007 THE BELL\n");
});

test("a file of the first stored version merges, under the settings that it records", async () => {
  const folder = scratchFolder({ "page.html": "<!-- Check this first --><p>Hello <b>dear</b> {name}</p>" });
  copyFileSync(join(ROOT, "test/fixtures/stored/xliff-v1.xlf"), join(folder, "job.xlf"));
  const { output } = await merge(folder);
  expect(readFileSync(output, "utf8")).toContain("<!-- Zuerst prüfen --><p>{name}, <b>liebe</b> Grüße</p>");
});

describe("as CAT tools save it", () => {
  const SOURCE = "Press **Save** now. Then run `ls`.\n";
  const OWN = 'Press <g id="1">Save</g> now. Then run <x id="2"/>.';
  const wrap = (unit) =>
    `<xliff version="1.2"><file original="C:\\Jobs\\a.md" source-language="en-US" target-language="de-DE"><body><group><trans-unit id="7">${unit}</trans-unit></group></body></file></xliff>`;
  const resultOf = async (xliff) => {
    const folder = scratchFolder({ "a.md": SOURCE, "job.xlf": xliff });
    const result = await merge(folder);
    return { ...result, text: readFileSync(result.output, "utf8") };
  };

  test.each(
    Object.entries({
      "in marked sentences, with a tracked deletion and a suggestion": wrap(
        `<source>${OWN}</source><seg-source><mrk mtype="seg" mid="1">Press</mrk></seg-source><target><mrk mtype="seg" mid="1">Jetzt <mrk mtype="x-sdl-deleted">nie </mrk><g id="1">Sichern</g>.</mrk> <mrk mtype="seg" mid="2">Dann <x id="2"/>.</mrk></target><alt-trans><target>Nein</target></alt-trans>`,
      ),
      "with paired codes, numbered anew": wrap(
        '<source>Press <bpt id="8" rid="a">&lt;b></bpt>Save<ept id="9" rid="a">&lt;/b></ept> now. Then run <ph id="1">{1}</ph>.</source><target>Jetzt <bpt id="8" rid="a">&lt;b></bpt>Sichern<ept id="9" rid="a">&lt;/b></ept>. <![CDATA[Dann]]> <ph id="1">{1}</ph>.</target>',
      ),
      "pretty-printed, in UTF-16": Buffer.from(
        `\ufeff${wrap('<source>\r\n  Press\r\n  <g id="1">Save</g>\r\n  now. Then run <x id="2"/>.\r\n</source><target>\r\n  Jetzt\r\n  <g id="1">Sichern</g>. Dann\r\n  <x id="2"/>.\r\n</target>')}`,
        "utf16le",
      ),
      "as XLIFF 2":
        '<xliff version="2.0" srcLang="en" trgLang="de"><file id="f" original="a.md"><unit id="u"><segment><source>Press <pc id="1">Save</pc> now.</source><target>Jetzt <pc id="1">Sichern</pc>.</target></segment><ignorable><source> </source></ignorable><segment><source>Then run <ph id="2"/>.</source><target>Dann <ph id="2"/>.</target></segment></unit></file></xliff>',
    }),
  )("%s", async (_, xliff) => {
    expect(await resultOf(xliff)).toMatchObject({
      status: "complete",
      text: "Jetzt **Sichern**. Dann `ls`.\n",
    });
  });

  test.each([
    ["", /Unit 7 is not translated/],
    ["<target> </target>", /not translated/],
    [`<target state="new">${OWN}</target>`, /not translated/],
    ['<target><mrk mtype="seg">Jetzt <x id="2"/>.</mrk> <mrk mtype="seg"/></target>', /not translated/],
    ['<target>Jetzt <g id="1">Sichern</g>.</target>', /<x id="2"\/> is missing/],
    ['<target>Jetzt <x id="2"/><x id="5"/>.</target>', /a tag is not in the source/],
  ])("the target %j leaves the source, and says why", async (target, reason) => {
    expect(await resultOf(wrap(`<source>${OWN}</source>${target}`))).toMatchObject({
      status: "partial",
      text: SOURCE,
      warnings: [{ code: "segment-failed", place: "line 1", message: expect.stringMatching(reason) }],
    });
  });

  test("without the header, the units show that the source is another", async () => {
    await expect(resultOf(wrap("<source>Other words</source><target>Anders</target>"))).rejects.toMatchObject(
      { code: "file-changed" },
    );
  });

  test.each([
    ["<html/>", "wrong-format"],
    ["<xliff><file>", "syntax-error"],
  ])("%s is refused by name", async (xliff, code) => {
    await expect(resultOf(xliff)).rejects.toMatchObject({
      code,
      message: expect.stringMatching(/^job\.xlf: /),
    });
  });
});

test("a changed source is refused, or on request gets the units that still fit", async () => {
  const folder = scratchFolder({ "a.txt": "First part.\n\nSecond part.\n" });
  await prepare(folder, "a.txt");
  writeFileSync(join(folder, "a.txt"), "A new start.\n\nSecond part.\n");
  await expect(merge(folder)).rejects.toMatchObject({ code: "file-changed" });
  expect(existsSync(join(folder, "a_translated.txt"))).toBe(false);
  const { output, warnings } = await merge(folder, { allowChanged: true });
  expect(readFileSync(output, "utf8")).toBe("A new start.\n\nSECOND PART.\n");
  expect(warnings.map(({ code }) => code)).toEqual(["source-changed", "source-changed", "segment-failed"]);
});

test("the record cannot set what only the user may", async () => {
  const folder = scratchFolder({ "a.txt": "Some words.\n" });
  const { xliff } = await prepare(folder, "a.txt");
  writeFileSync(join(folder, "job.xlf"), xliff.replace('"settings":{', '"settings":{"suffix":"_elsewhere",'));
  expect((await merge(folder)).output).toBe(join(folder, "a_translated.txt"));
});

test("on the command line, what a reviewer confirmed enters the memory, and drafts do not", async () => {
  const cwd = scratchFolder({ "a.md": "Good *morning*.\n\nGood night.\n\nSee you.\n" });
  const engine = ["--from", "en", "--to", "de", "--provider", UPPER];
  const { stdout } = await runCli(["extract", "a.md", "--xliff", "--pretranslate", ...engine], { cwd });
  const reviewed = stdout
    .replace(
      /<target [^>]*>GOOD <g.*<\/target>/,
      '<target state="final">Guten <g id="1">Morgen</g>.</target>',
    )
    .replace("GOOD NIGHT.", "Entwurf.")
    .replace(/<target [^>]*>SEE YOU.<\/target>/, "");
  writeFileSync(join(cwd, "a.xlf"), reviewed);
  const merged = await runCli(["merge", "a.xlf", "--approve", "--json"], { cwd });
  expect([merged.code, JSON.parse(merged.stdout).units]).toEqual([
    3,
    { total: 3, translated: 2, untranslated: 1, approved: 1 },
  ]);
  expect(readTree(cwd)["a_translated.md"]).toBe("Guten *Morgen*.\n\nEntwurf.\n\nSee you.\n");
  const again = await runCli(["a.md", "--out", "-", ...engine], { cwd });
  expect(again.stdout).toBe("Guten *Morgen*.\n\nGOOD NIGHT.\n\nSEE YOU.\n");
});
