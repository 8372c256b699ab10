import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as isoglot from "@isoglot/library";
import { expect, onTestFinished, test, vi } from "vitest";
import { readTree, runCli, scratchFolder, UPPER } from "../support/cli.js";
import { startLlmServer } from "../support/llm-server.mjs";

const shouting = { translate: async (text) => text.toUpperCase() };

test("the library exports these names, and a later release may only add to them", () => {
  const factories =
    "anthropic apertium azure deepL deepSeek gemini kimi lmStudio local ollama openai openRouter pseudo qwenMt vertex";
  const translating = "translateBytes translateDirectory translateFile translatePaths translateText";
  const others =
    "IsoglotError defineConfig detectLanguage loadConfig registerFormat registerProvider resolveLanguageName";
  expect(Object.keys(isoglot).sort()).toEqual([factories, translating, others].join(" ").split(" ").sort());
});

test("it translates through a factory's provider, tells its progress, and prints nothing", async () => {
  const llm = await startLlmServer({ answer: () => "Guten Morgen" });
  onTestFinished(() => llm.close());
  const writes = [process.stdout, process.stderr].map((stream) => vi.spyOn(stream, "write"));
  onTestFinished(() => void vi.restoreAllMocks());
  const stages = new Set();
  const { text, status } = await isoglot.translateText("Good morning", {
    to: "German",
    provider: isoglot.openai({ baseUrl: llm.url, model: "test-model" }),
    onProgress: ({ stage }) => stages.add(stage),
  });
  expect([text, status, stages.has("translate")]).toEqual(["Guten Morgen", "complete", true]);
  for (const write of writes) expect(write).not.toHaveBeenCalled();
});

test("errors have stable codes, and a signal stops the work", async () => {
  const options = { to: "de", provider: shouting };
  await expect(isoglot.translateFile("no/such.txt", options)).rejects.toMatchObject({
    name: "IsoglotError",
    code: "file-not-found",
  });
  const stop = new AbortController();
  const stuck = { translate: () => new Promise(() => stop.abort()) };
  await expect(
    isoglot.translateText("Wait", { to: "de", provider: stuck, signal: stop.signal }),
  ).rejects.toMatchObject({ code: "cancelled" });
});

test("it names and detects languages", async () => {
  expect(["deu", "zho-hant"].map(isoglot.resolveLanguageName)).toEqual(["German", "Traditional Chinese"]);
  expect(await isoglot.detectLanguage("Сегодня прекрасная погода, и мы идём гулять.")).toMatchObject({
    language: "ru",
    script: "Cyrl",
  });
});

const CONFIG = `
import { defineConfig, registerFormat, registerProvider } from "isoglot";
registerProvider("backwards", { translate: async (text) => [...text].reverse().join("") });
registerFormat({
  mime: "text/x-cards",
  name: "Cards",
  extensions: [".cards"],
  extract(bytes) {
    const cards = Buffer.from(bytes).toString().split("|");
    return { segments: cards.map((text, index) => ({ id: String(index), text })), layout: cards };
  },
  render: ({ layout, translations }) => Buffer.from(layout.map((text, index) => translations[index] ?? text).join("|")),
});
export default defineConfig({ provider: "backwards" });`;

test("a project's config can register its own provider and format", async () => {
  const cwd = scratchFolder({ "isoglot.config.ts": CONFIG, "deck/a.cards": "stop|live" });
  expect((await runCli(["deck", "--to", "de"], { cwd })).code).toBe(0);
  expect(readFileSync(join(cwd, "deck_translated/a.cards"), "utf8")).toBe("pots|evil");
});

test("a build tool's files are copied, not translated", async () => {
  const tools = {
    "package.json": '{ "description": "A small site" }',
    "site.config.js": 'export const title = "A small site";',
  };
  const folder = scratchFolder({
    "site/a.txt": "A page",
    "site/package.json": tools["package.json"],
    "site/site.config.js": tools["site.config.js"],
  });
  await isoglot.translateDirectory(join(folder, "site"), { to: "de", provider: UPPER });
  expect(readTree(join(folder, "site_translated"))).toEqual({ "a.txt": "A PAGE", ...tools });
});
