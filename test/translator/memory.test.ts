import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  approveTranslations,
  clearMemory,
  exportMemory,
  importMemory,
  memoryStats,
} from "@isoglot/translator/memory";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { ROOT, runCli, scratchFolder, startCli } from "../support/cli.js";
import { pretendTranslation } from "../support/llm-server.mjs";
import { sentences, serve, translateWith } from "./setup.js";

let home = "";
beforeEach(() => {
  home = scratchFolder();
  vi.stubEnv("XDG_DATA_HOME", home);
});
afterEach(() => vi.unstubAllEnvs());

const named = (answer) => ({ provider: { name: "fixture", translate: async (text) => answer(text) } });
const remembering = { memory: true };
const silent = named(() => "");

test("a run that is killed half-way repeats only what was in flight", async () => {
  const folder = scratchFolder({ "a.txt": sentences(40).join("\n\n") });
  const held = [];
  let running = null;
  const server = await serve({
    respond({ segments }) {
      if (!running || server.requests.length <= 4) return;
      // Both places are taken again, so the four batches before them have been dealt with.
      if (held.push(segments.map(({ text }) => text)) === 2)
        setTimeout(() => running.child.kill("SIGKILL"), 300);
      return { hang: true };
    },
  });
  const args = [
    "a.txt",
    "--from",
    "en",
    "--to",
    "de",
    ...server.flags,
    "--batch-size",
    "5",
    "--concurrency",
    "2",
  ];
  running = startCli(args, { cwd: folder });
  expect((await running.finished).signal).toBe("SIGKILL");
  running = null;
  expect((await runCli(args, { cwd: folder })).code).toBe(0);
  expect(server.sent().sort()).toEqual([...sentences(40), ...held.flat()].sort());
  expect(readFileSync(join(folder, "a_translated.txt"), "utf8")).toBe(
    pretendTranslation(sentences(40).join("\n\n"), "de"),
  );
});

test("several processes write one memory at once", async () => {
  const folder = scratchFolder({
    "p.mjs": "export default { translate: async (text) => text.toUpperCase() };",
  });
  const runs = ["de", "fr", "it"].map((to) =>
    runCli(["--from", "en", "--to", to, "--provider", "./p.mjs"], {
      cwd: folder,
      input: sentences(60).join("\n\n"),
    }),
  );
  expect((await Promise.all(runs)).map(({ code }) => code)).toEqual([0, 0, 0]);
  expect(JSON.parse((await runCli(["memory", "stats", "--json"])).stdout).entries).toBe(180);
});

test("the key covers whatever changes an answer, and nothing else", async () => {
  const server = await serve();
  const folder = scratchFolder({
    "near.csv": "term,de\nparcel,Cnepry\n",
    "far.csv": "term,de\nship,Schiff\n",
  });
  const [text] = sentences(1);
  const isSent = async (settings, segment = {}, request = {}) =>
    (
      await translateWith(
        { ...server.settings, ...remembering, ...settings },
        [{ text, ...segment }],
        request,
      )
    ).counts.translated === 1;
  const changes = [
    [{}],
    [{ model: "other" }],
    [{ style: "formal" }],
    [{ slang: true }],
    [{ context: "post" }],
    [{ instructions: "Be brief." }],
    [{ language_instructions: { de: "Say du." } }],
    [{ glossary: join(folder, "near.csv") }],
    [{}, { context: { meaning: "verb" } }],
    [{}, { maxLength: 9 }],
    [{}, {}, { to: "fr" }],
    [{}, {}, { from: "nl" }],
    [{ memory: false }],
  ];
  for (const change of changes) expect(await isSent(...change), JSON.stringify(change)).toBe(true);
  const irrelevant = [
    [{}],
    [{ batch_size: 2, key: "new" }],
    [{ glossary: join(folder, "far.csv") }],
    [{ language_instructions: { fr: "Say tu." } }],
    [{}, { context: { heading: "Moved" } }],
  ];
  for (const change of irrelevant) expect(await isSent(...change), JSON.stringify(change)).toBe(false);
});

test("whether the source language was detected changes nothing, but naming it does", async () => {
  const translated = async (settings, from) =>
    (
      await translateWith(
        { ...remembering, ...settings },
        ["Gift"],
        { from, to: "fr" },
        named(() => "Cadeau"),
      )
    ).counts.translated;
  const unnamed = [await translated({}, undefined), await translated({}, "en")];
  const german = [await translated({ from: "de" }, "de"), await translated({ from: "de" }, "de")];
  expect([unnamed, german]).toEqual([
    [1, 0],
    [1, 0],
  ]);
});

test("an edited provider module is asked afresh", async () => {
  const provider = join(scratchFolder(), "p.mjs");
  for (const word of ["Hund", "Köter"]) {
    writeFileSync(provider, `export default { translate: async () => "${word}" };`);
    expect((await translateWith({ ...remembering, provider }, ["Dog"])).texts).toEqual([word]);
  }
});

test("what a person approved outranks any model, for its owner alone", async () => {
  const model = named(() => "Köter <x1/>");
  await translateWith(remembering, ["Dog <x1/> "], {}, model);
  const segment = { text: "Dog <x1/>" };
  await approveTranslations([{ segment, text: "Hund <x1/>" }], { from: "en", to: "de-DE", owner: "a" });
  const translationFor = async (owner) =>
    (await translateWith(remembering, ["Dog <x1/> "], {}, { ...model, owner })).translations.s0;
  expect(await translationFor("a")).toEqual({ text: "Hund <x1/> ", origin: "approved" });
  expect(await translationFor("b")).toEqual({ text: "Köter <x1/> ", origin: "provider" });
  await expect(approveTranslations([{ segment, text: "Hund" }], { to: "de" })).rejects.toMatchObject({
    code: "invalid-translation",
  });
});

test("a memory that cannot be used costs a warning, not the run", async () => {
  vi.stubEnv(
    "XDG_DATA_HOME",
    scratchFolder({ "isoglot/memory.sqlite": "This is no database at all, only some words." }),
  );
  expect(
    await translateWith(
      remembering,
      ["Dog"],
      {},
      named(() => "Hund"),
    ),
  ).toMatchObject({ texts: ["Hund"], codes: ["store-unavailable"] });
});

test("TMX carries the memory to another machine, and a unit that was edited becomes approved", async () => {
  const texts = ["<g2>Fish</g2> & <x1/>", "Dog"];
  await translateWith(
    remembering,
    texts,
    {},
    named((text) => text.replace("Fish", "Fisch").replace("Dog", "Köter")),
  );
  const file = join(home, "memory.tmx");
  writeFileSync(file, (await exportMemory()).tmx.replace("Köter", "Hund"));
  expect(await clearMemory()).toBe(2);
  expect(await importMemory(file)).toEqual({ machine: 1, approved: 1, skipped: 0 });
  expect(Object.values((await translateWith(remembering, texts, {}, silent)).translations)).toEqual(
    expect.arrayContaining([
      { text: "<g2>Fisch</g2> & <x1/>", origin: "memory" },
      { text: "Hund", origin: "approved" },
    ]),
  );
  expect([
    await clearMemory({ to: "fr" }),
    await clearMemory({ to: "de" }),
    await clearMemory({ approved: true }),
  ]).toEqual([0, 1, 1]);
});

test("another tool's TMX is imported as approved, and a broken one not at all", async () => {
  const variant = (language, text) => `<tuv xml:lang="${language}"><seg>${text}</seg></tuv>`;
  const bold = (word) => `<bpt i="7">&lt;b&gt;</bpt>${word}<ept i="7">&lt;/b&gt;</ept>`;
  const tmx = `<?xml version="1.0" encoding="UTF-16"?><!DOCTYPE tmx SYSTEM "tmx14.dtd"><tmx version="1.4"><header srclang="EN-US"/><body>
    <tu>${variant("DE-DE", `${bold("Rotes")} Auto`)}${variant("EN-US", `${bold("Red")} car`)}${variant("fr", `Auto ${bold("rouge")}`)}</tu>
    <tu>${variant("EN-US", "Lost <ph>{0}</ph>")}${variant("de", "Verloren")}</tu></body></tmx>`;
  const folder = scratchFolder({
    "a.tmx": Buffer.from(`\ufeff${tmx}`, "utf16le"),
    "cut.tmx": tmx.replace("UTF-16", "UTF-8").slice(0, -20),
  });
  const cut = await runCli(["memory", "import", "cut.tmx"], { cwd: folder });
  expect([cut.code, cut.stderr, (await memoryStats()).groups]).toEqual([
    1,
    expect.stringContaining("cut.tmx"),
    [],
  ]);
  expect(await importMemory(join(folder, "a.tmx"))).toEqual({ machine: 0, approved: 2, skipped: 1 });
  expect((await translateWith(remembering, ["<g1>Red</g1> car"], {}, silent)).texts).toEqual([
    "<g1>Rotes</g1> Auto",
  ]);
});

test("a memory of the first release still answers", async () => {
  cpSync(join(ROOT, "test/fixtures/stored/memory-v1.sqlite"), join(home, "isoglot/memory.sqlite"));
  const { translations } = await translateWith(remembering, ["Hello {name}", "Goodbye"], {}, silent);
  expect(translations).toEqual({
    s0: { text: "Hallo {name}", origin: "memory" },
    s1: { text: "Tschüss", origin: "approved" },
  });
});
