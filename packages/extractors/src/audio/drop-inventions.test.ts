import { expect, test } from "vitest";
import { findBursts } from "./bursts.js";
import { dropInventions } from "./drop-inventions.js";

/** Ten seconds of levels that fall `depth` decibels four times a second, as speech does between syllables. */
function evidenceOf(depth) {
  const levels = Array.from({ length: 1000 }, (_, frame) => (frame % 25 < 19 ? -20 : -20 - depth));
  return { levels, bursts: findBursts(levels) };
}
const [speech, music] = [evidenceOf(30), evidenceOf(6)];

function keep(texts, evidence) {
  const heard = texts.map((text, index) => ({ text, start: 2 * index, end: 2 * index + 2 }));
  const { lines, warnings } = dropInventions(heard, evidence);
  return { texts: lines.map(({ text }) => text), places: warnings.map(({ place }) => place) };
}

test("a sign-off over music is dropped with a warning, and one that is really said is kept", () => {
  const signOff = ["Thanks for watching!"];
  expect(keep(signOff, music)).toEqual({ texts: [], places: ["0:00"] });
  expect(keep(signOff, speech)).toEqual({ texts: signOff, places: [] });
});

test("a repeated line is dropped only where the sound does not bear it out", () => {
  const twice = ["We are going home.", "We are going home."];
  expect(keep(twice, music)).toEqual({ texts: [twice[0]], places: ["0:02"] });
  expect(keep(twice, speech).texts).toEqual(twice);
});

test("credits and descriptions of sounds are not speech", () => {
  const heard = ["[Music]", "(applause)", "- Come in. ♪", "Subtitles by the Amara.org community"];
  expect(keep(heard, speech)).toEqual({ texts: ["Come in."], places: ["0:06"] });
});

test("a phrase in a loop is kept once, with a warning", () => {
  expect(keep([`Then ${"to copy, ".repeat(7)}it.`], speech)).toEqual({
    texts: ["Then to copy, it."],
    places: ["0:00"],
  });
});
