import fc from "fast-check";
import { expect, test } from "vitest";
import { fitClauses, fitSpeech } from "./fit-speech.js";

const seconds = (min, max) => fc.double({ min, max, noNaN: true });

test("the pause after a sentence is used before its speech is sped up", () => {
  expect(fitSpeech(3.5, 10, 0, 14)).toMatchObject({ start: 10, tempo: 1 });
  expect(fitSpeech(4.4, 10, 0, 14).tempo).toBeCloseTo(1.12, 2);
});

test("however long the translations are, none overlaps another and no delay builds up", () => {
  const sentences = fc.array(fc.record({ room: seconds(0.2, 10), speech: seconds(0.1, 30) }), {
    maxLength: 200,
  });
  const property = fc.property(sentences, (script) => {
    let [wanted, free] = [0, 0];
    for (const { room, speech } of script) {
      const { start, tempo, end } = fitSpeech(speech, wanted, free, wanted + room);
      expect(start).toBeGreaterThanOrEqual(Math.max(wanted, free));
      expect(start - wanted).toBeLessThan(1.001);
      expect(end - start).toBeGreaterThan(speech / tempo);
      [wanted, free] = [wanted + room, end];
    }
  });
  fc.assert(property, { seed: 1 });
});

test("a clause waits for its original, unless it would then have to hurry", () => {
  const startsOf = (first, second) =>
    fitClauses(
      [
        { seconds: first, start: 0 },
        { seconds: second, start: 5 },
      ],
      0,
      10,
    ).map(({ start }) => start);
  expect(startsOf(2, 4)).toEqual([0, 5]);
  expect(startsOf(5.5, 4)[1]).toBeCloseTo(5);
  expect(startsOf(2, 7)[1]).toBeCloseTo(10 - 7 / 1.2, 0);
  expect(startsOf(7, 2)[1]).toBeCloseTo(7 / 1.2, 0);
});

test("clauses never overlap, and are neither faster nor later than the sentence would be in one piece", () => {
  const parts = fc.array(fc.record({ room: seconds(1, 8), speech: seconds(0.1, 15) }), {
    minLength: 1,
    maxLength: 5,
  });
  const property = fc.property(parts, seconds(0, 1), (script, free) => {
    const sum = (key, count) => script.slice(0, count).reduce((total, part) => total + part[key], 0);
    const clauses = script.map(({ speech }, index) => ({ seconds: speech, start: sum("room", index) }));
    const fits = fitClauses(clauses, free, sum("room"));
    const whole = fitSpeech(sum("speech"), 0, free, sum("room") - 0.06 * (script.length - 1));
    for (const [index, { start, tempo }] of fits.entries()) {
      expect(start).toBeGreaterThanOrEqual(fits[index - 1]?.end ?? free);
      expect(tempo).toBeLessThanOrEqual(Math.max(1.2, whole.tempo));
    }
    expect(fits.at(-1).end).toBeLessThan(sum("room") + 1.001);
    if (script.length === 1) expect(fits[0].tempo).toBeCloseTo(whole.tempo, 6);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
