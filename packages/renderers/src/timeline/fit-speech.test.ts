import fc from "fast-check";
import { expect, test } from "vitest";
import { fitSpeech } from "./fit-speech.js";

test("the pause after a sentence is used before its speech is sped up", () => {
  expect(fitSpeech(3.5, 10, 0, 14)).toMatchObject({ start: 10, tempo: 1 });
  expect(fitSpeech(4.4, 10, 0, 14).tempo).toBeCloseTo(1.12, 2);
});

test("however long the translations are, none overlaps another and no delay builds up", () => {
  const seconds = (min, max) => fc.double({ min, max, noNaN: true });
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
