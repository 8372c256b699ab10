import { translateText } from "@isoglot/library";
import { expect, test } from "vitest";
import { pretendTranslation } from "../support/llm-server.mjs";
import { memoryInMap, serve, translateWith } from "./setup.js";

const german = (text) => pretendTranslation(text, "de");
const TEXTS = [
  "The ferry leaves the north quay at dawn.",
  "Passengers with bicycles should board from a separate ramp.",
  "No food is sold during winter crossings.",
];
const SAME = "Das ist eine ganz gewöhnliche Antwort darauf.";

test("no line of a request passes for a translation", async () => {
  const first = await serve();
  await translateWith({ ...first.settings, batch_size: 1 }, [
    TEXTS[0],
    "Bring <g1>your</g1> ticket to {gate} in time.",
  ]);
  const { system, user } = first.requests.find(({ segments }) => segments[0].text.includes("<g1>"));
  for (const scrap of [...system.split("\n"), user]) {
    const { texts } = await translateWith({}, [TEXTS[2]], {}, { provider: { translate: async () => scrap } });
    expect(texts, scrap).toEqual([undefined]);
  }
});

test("a line that a bare quotation mark broke in two is asked for again", async () => {
  const server = await serve({
    respond: (_, lines) =>
      server.requests.length === 1 && {
        lines: lines.toSpliced(1, 1, "2|Fahrgäste mit Rädern gehen über die", "Rampe an Bord."),
      },
  });
  expect((await translateWith(server.settings, TEXTS)).texts).toEqual(TEXTS.map(german));
  expect(server.sent().slice(3)).toEqual([TEXTS[1]]);
});

test.each([1, 3])(
  "one answer for different sentences is neither kept nor stored, in batches of %i",
  async (batch_size) => {
    let isBroken = true;
    const server = await serve({ answer: (text) => (isBroken ? SAME : german(text)) });
    const { store } = memoryInMap();
    const run = () =>
      translateWith(
        { ...server.settings, memory: true, batch_size, concurrency: 1 },
        TEXTS,
        {},
        { memory: store },
      );
    expect(await run()).toMatchObject({
      texts: [undefined, undefined, undefined],
      counts: { failed: 3, translated: 0 },
    });
    isBroken = false;
    expect((await run()).texts).toEqual(TEXTS.map(german));
  },
);

test.each([
  ["scraps", (index) => ["ID|translation", "last time the answer is empty", "Die „Überfahrt"][index]],
  ["repeats", () => SAME],
])("%s that an earlier release stored are not served, and its sound answers are", async (_, spoil) => {
  const server = await serve();
  const { store, entries } = memoryInMap();
  const texts = [...TEXTS, "Dogs must stay on the open deck."];
  const run = () => translateWith({ ...server.settings, memory: true }, texts, {}, { memory: store });
  await run();
  for (const entry of entries.values()) {
    entry.checks = undefined;
    if (TEXTS.includes(entry.source)) entry.text = spoil(TEXTS.indexOf(entry.source));
  }
  expect(await run()).toMatchObject({ texts: texts.map(german), counts: { remembered: 1, translated: 3 } });
  expect((await run()).counts.remembered).toBe(4);
});

test.each([
  ["きょうもいい天気になりますように", "complete"],
  ["明日の朝は港で船を待ってから、みんなで島へ渡ります。", "partial"],
  [
    ["ひらく", "とじる", "けす", "うつす"].map((verb) => `えらんだファイルをすべて${verb}`).join("\n\n"),
    "partial",
  ],
])("%s, when it comes back unchanged, is flagged and %s", async (text, status) => {
  const provider = { translate: async (same) => same };
  const result = await translateText(text, { from: "ja", to: "de", provider });
  expect(result.status).toBe(status);
  expect(result.warnings.map(({ code }) => code)).toContain("unchanged");
});

test("a text is partial when most of its sentences came back untranslated, and the next run asks again", async () => {
  let untouched = TEXTS.slice(0, 2);
  const provider = {
    name: "ferry",
    translate: async (text) => (untouched.includes(text) ? text : german(text)),
  };
  const run = () => translateText(TEXTS.join("\n\n"), { from: "en", to: "de", provider });
  const first = await run();
  expect([first.status, first.warnings.map(({ code }) => code)]).toEqual([
    "partial",
    ["unchanged", "unchanged", "mostly-untranslated"],
  ]);
  untouched = TEXTS.slice(0, 1);
  expect(await run()).toMatchObject({
    status: "complete",
    segments: { remembered: 1 },
    warnings: [{ code: "unchanged" }],
  });
});
