import { expect, test } from "vitest";
import { foldCharacters } from "./characters.js";
import { withEvidence } from "./evidence.js";
import { toPageLines } from "./lines.js";

const [LETTER, SPACE] = [5, 2.5];
const source = { font: {}, show: {} };

/** A line of size 10 with its spaces drawn. `extraAfter` gives what is added to the advance of each character. */
function runOf(text, { left = 0, baseline = 0, family = "serif", extraAfter = (_sign, _index) => 0 } = {}) {
  let right = left;
  const characters = [...text].map((sign, index) => {
    const box = {
      left: right,
      right: right + (sign === " " ? SPACE : LETTER),
      top: baseline - 7.5,
      bottom: baseline + 2.2,
    };
    right = box.right + extraAfter(sign, index);
    const style = { size: 10, angle: 0, family, paint: { values: [0] } };
    return { ...box, ...style, text: sign, baseline, source, glyphs: [index], shadows: [], spaceWidth: 0 };
  });
  return { characters: foldCharacters(characters) };
}

const linesOf = (...runs) => toPageLines(runs, true).map((line) => withEvidence(line, new Map()));

test("words that are letter-spaced among others stay whole", () => {
  const text = "The story had a dateline of Oslo and nothing else to say";
  const [line] = linesOf(runOf(text, { extraAfter: (_, index) => (index > 14 && index < 31 ? 1.8 : 0) }));
  expect(line.text).toBe(text);
});

test("a line is stretched if its spaces are widened, and not if all its letters are", () => {
  const lines = linesOf(
    runOf("as far as the pier", { extraAfter: (sign) => (sign === " " ? 1 : 0) }),
    runOf("as far as the pier", { extraAfter: () => 1 }),
  );
  expect(lines.map(({ stretched }) => stretched)).toEqual([true, false]);
});

test("numbers that count lines open no items, and those of a list do", () => {
  const numbered = (texts) =>
    linesOf(
      ...texts.map((text, row) =>
        runOf(`${row + 1} ${text}`, { baseline: row * 12, extraAfter: (_, index) => (index === 1 ? 15 : 0) }),
      ),
    )
      .filter(({ hasWords }) => hasWords)
      .map(({ startsItem }) => startsItem);
  expect(numbered(["The tenant shall pay the rent on the", "first day of each month, in advance."])).toEqual([
    false,
    false,
  ]);
  expect(numbered(["The tenant shall pay the rent.", "The owner shall mend the roof."])).toEqual([
    true,
    true,
  ]);
});

test.each([
  [["Please keep this door closed at night"], true],
  [["npm install the package now"], false],
  [["Print all of the names", "for name in names: print(name);"], false],
])("whether the monospaced lines %j are prose: %s", (texts, isProse) => {
  const [first] = linesOf(...texts.map((text, row) => runOf(text, { baseline: row * 12, family: "mono" })));
  expect(first.hasWords).toBe(isProse);
});
