import { createZip } from "@isoglot/platform/zip";
import { approveTranslations } from "@isoglot/translator/memory";
import { expect, onTestFinished, test } from "vitest";
import { startLlmServer } from "../support/llm-server.mjs";
import { honouringBudgets } from "../support/longer-answers.mjs";
import { translate } from "../support/translate.js";
import { buildDeck, shape } from "./decks.js";

const TIGHT = "Open all the week for you";
const deck = (text = TIGHT) =>
  buildDeck([shape(text, { box: [60, 60, 240, 30] }) + shape("Closed today", { box: [60, 200, 600, 200] })]);

async function llm(answer = honouringBudgets(1.5)) {
  const server = await startLlmServer({ answer });
  onTestFinished(() => server.close());
  const run = (name, bytes, settings) =>
    translate(name, bytes, undefined, { ...server.settings, ...settings });
  const again = () =>
    server.requests.flatMap(({ segments }) => segments).filter(({ note }) => note?.includes("too long"));
  return { server, run, again };
}

test("only what would shrink is asked for again, once, with a budget at which it keeps its size", async () => {
  const { server, run, again } = await llm();
  expect((await run("a.pptx", await deck(), { shorten: false })).codes).toEqual(["text-shrunk"]);
  server.requests.length = 0;
  const { codes, report } = await run("a.pptx", await deck());
  expect(codes).toEqual([]);
  expect(again().map(({ text }) => text)).toEqual([TIGHT]);
  expect(server.requests).toHaveLength(2);
  expect(report.usage.requests).toBeGreaterThanOrEqual(2);
});

test("a deck inside an archive is shortened too", async () => {
  const { run, again } = await llm();
  const { codes } = await run("a.zip", await createZip({ "a.pptx": await deck() }));
  expect(again()).toHaveLength(1);
  expect(codes).toEqual([]);
});

test.each([
  ["loses a number", "Offen"],
  ["is no shorter", "Geöffnet an allen 365 Tagen des ganzen langen Jahres"],
  ["is empty", ""],
])("a second answer that %s is dropped, and no later run asks again", async (why, second) => {
  const first = "Geöffnet an allen 365 Tagen des Jahres";
  const { server, run, again } = await llm((text, _, { note }) => {
    if (!text.includes("365")) return "Heute geschlossen";
    return note?.includes("too long") ? second : first;
  });
  const bytes = await deck(`Open 365 days, ${why.slice(-5)}`);
  const { translations, codes } = await run("a.pptx", bytes, { to: "de", memory: true });
  expect(translations[1].text).toBe(first);
  expect(codes).toEqual(["text-shrunk"]);
  expect(again()).toHaveLength(1);
  server.requests.length = 0;
  await run("a.pptx", bytes, { to: "de", memory: true });
  expect(server.requests).toEqual([]);
});

test("the shorter answer is remembered", async () => {
  const { server, run } = await llm();
  const first = await run("a.pptx", await deck(), { memory: true });
  server.requests.length = 0;
  const second = await run("a.pptx", await deck(), { memory: true });
  expect(server.requests).toEqual([]);
  expect(second.translations[1].text).toBe(first.translations[1].text);
  expect(second.codes).toEqual([]);
});

test("what a person approved is shrunk, never shortened", async () => {
  const { run, again } = await llm();
  const text = "Ouvert toute la semaine rien que pour vous";
  await approveTranslations([{ segment: { text: TIGHT }, text }], { from: "en", to: "fr" });
  const { translations, report } = await run("a.pptx", await deck(), { to: "fr", memory: true });
  expect(again()).toEqual([]);
  expect(translations[1]).toMatchObject({ text, origin: "approved" });
  expect(report.warnings).toMatchObject([{ code: "text-shrunk", quote: text }]);
});
