import { expect, test } from "vitest";
import { findBursts, totalLength } from "./bursts.js";
import { planPassages } from "./passages.js";

/** Two minutes in which a second of sound comes every `period` seconds. */
function plan(period, background) {
  const levels = Array.from({ length: 12_000 }, (_, frame) =>
    frame % (period * 100) < 100 ? -20 : background,
  );
  const bursts = findBursts(levels);
  return { bursts, passages: planPassages(bursts, { levels, duration: 120 }, 29) };
}
const lengthsOf = ({ passages }) => passages.map(({ parts }) => totalLength(parts));
const sum = (values) => values.reduce((total, value) => total + value);

test("every sound is in one passage, and no passage is longer than a recogniser takes", () => {
  const planned = plan(1.5, -80);
  expect(planned.bursts).toHaveLength(80);
  expect(planned.passages.flatMap(({ bursts }) => bursts)).toEqual(planned.bursts);
  expect(Math.max(...lengthsOf(planned))).toBeLessThanOrEqual(29);
});

test("silent pauses are left out, but not noisy ones, which may hide words", () => {
  expect(sum(lengthsOf(plan(4, -80)))).toBeLessThan(60);
  expect(sum(lengthsOf(plan(4, -30)))).toBeGreaterThan(115);
});
