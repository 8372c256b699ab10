import { expect, test } from "vitest";
import { combineLines } from "./combine-lines.js";
import { rulesThrough } from "./cut-lines.js";
import { candidatesIn, partedByGround } from "./detected-line.js";
import { findLines } from "./find-lines.js";
import { withMarkers } from "./find-markers.js";
import { findWalls } from "./find-walls.js";
import { measureLine } from "./measure-line.js";
import { sharedSlant } from "./neural/detect.js";

const [WIDTH, HEIGHT] = [400, 60];

/** Paints boxes, given as left, top, right, bottom and level, on white. */
function painted(...boxes) {
  const data = new Uint8Array(WIDTH * HEIGHT).fill(255);
  for (const [left, top, right, bottom, level = 0] of boxes)
    for (let y = top; y < bottom; y++) data.fill(level, y * WIDTH + left, y * WIDTH + right);
  return { data, width: WIDTH, height: HEIGHT };
}
/** A row of the letter n, 18 pixels high, on the baseline 40. */
const letters = (left, count, level = 0) =>
  Array.from({ length: count }, (_, index) => left + 16 * index).flatMap((x) => [
    [x, 22, x + 3, 40, level],
    [x + 9, 22, x + 12, 40, level],
    [x, 22, x + 12, 24, level],
  ]);
const detection = (left, right) => ({
  left,
  right,
  top: 16,
  bottom: 46,
  angle: 0,
  hasDirection: true,
  score: 1,
});
const lineIn = (gray) => candidatesIn(gray, detection(94, 326))[0];

test.each([
  ["an underline", 40],
  ["a stroke through them", 31],
])("letters that touch %s are found one by one", (_, y) => {
  const line = lineIn(painted(...letters(100, 14), [60, y, 360, y + 2]));
  expect(line).toMatchObject({ top: 22, isRuled: true });
  expect(line.blobs.length).toBeGreaterThanOrEqual(14);
});

test("a speck of a halo is no mark of its line, and a dot is", () => {
  const topsWith = (level) => {
    const gray = painted([0, 0, WIDTH, HEIGHT, 190], ...letters(100, 14), [200, 14, 203, 16, level]);
    const [byShape] = findLines(gray).lines;
    return [byShape.top, candidatesIn(gray, { ...detection(94, 326), top: 7, bottom: 50 })[0].top];
  };
  expect(topsWith(0)).toEqual([14, 14]);
  expect(topsWith(155)).toEqual([22, 22]);
});

test("the two strokes of the ideograph for two belong to their line", () => {
  const gray = painted([72, 24, 86, 26], [70, 37, 88, 39], ...letters(112, 13));
  const shapes = findLines(gray);
  expect(shapes.lines).toMatchObject([{ left: 112 }]);
  expect(combineLines(gray, shapes, [detection(64, 322)])).toMatchObject([{ left: 70 }]);
});

test("a line is parted between a dark cell and a light one, and not at a highlight", () => {
  const cells = painted([0, 0, 200, 60, 70], ...letters(40, 9, 255), ...letters(215, 9));
  expect(partedByGround(cells, detection(34, 360)).map(({ right }) => Math.round(right / 20) * 20)).toEqual([
    200, 360,
  ]);
  const highlit = painted([0, 0, 200, 60, 190], ...letters(40, 9), ...letters(215, 9));
  expect(partedByGround(highlit, detection(34, 360))).toHaveLength(1);
});

test("a short edge cuts a line only where the words keep clear of it", () => {
  const edge = (x) => [{ left: x, right: x + 1, top: 17, bottom: 45 }];
  expect(rulesThrough(lineIn(painted(...letters(100, 7), ...letters(214, 7))), edge(211))).toEqual([]);
  expect(rulesThrough(lineIn(painted(...letters(100, 7), ...letters(228, 6))), edge(217))).toHaveLength(1);
});

test("dots do not make a line of small letters seem smaller", () => {
  const gray = painted(...letters(100, 14));
  const raster = { ...gray, data: new Uint8Array(4 * gray.data.length) };
  const crop = { ...gray, scale: 1, left: 0, top: 0, depth: 1 };
  const sizeOf = (text) => measureLine({ shape: lineIn(gray), crop, text, words: [] }, raster, gray).size;
  expect(sizeOf("main reasons")).toBe(sizeOf("more reasons"));
});

test("a dash far before a line starts an item, and a border or a missed letter does not", () => {
  const line = {
    left: 100,
    right: 320,
    top: 22,
    bottom: 40,
    baseline: 40,
    size: 26,
    angle: 0,
    light: false,
    text: "Bring a hat",
  };
  const startsItem = (...marks) => withMarkers([line], painted(...letters(100, 14), ...marks))[0].startsItem;
  expect(startsItem([50, 30, 60, 33])).toBe(true);
  expect(startsItem([50, 0, 56, 60])).toBeUndefined();
  const hatching = [0, 8, 16, 24, 32].map((x) => [x, 0, x + 4, 30]);
  expect(startsItem([50, 30, 60, 33], ...hatching)).toBeUndefined();
  expect(startsItem([84, 30, 95, 33])).toBeUndefined();
});

test("long lines show a slight slant, unless they disagree", () => {
  const at = (angle, length) => ({ ...detection(0, length), angle });
  expect(sharedSlant([at(0.55, 600), at(0.65, 600), at(3, 100)])).toBeCloseTo(0.6);
  expect(sharedSlant([at(0.6, 600), at(-1, 600)])).toBeUndefined();
});

test("light letters on a band as narrow as they are count as light, whatever lies around it", () => {
  const line = lineIn(painted([80, 20, 340, 42, 70], ...letters(100, 14, 255)));
  expect(line.light).toBe(true);
  expect(line.blobs.length).toBeGreaterThanOrEqual(14);
});

test("pale letters are found where a line has been detected", () => {
  expect(lineIn(painted(...letters(100, 14, 235))).letters).toBe(14);
});

test("stems that stand over each other in tight lines are no rule, and a rule through both lines is", () => {
  const lineAt = (top, bottom, ...lefts) => {
    const blobs = lefts.map((left, id) => ({ id, left, right: left + 3, top, bottom }));
    return { left: 100, right: 300, top, bottom, height: 22, blobs };
  };
  const uprightsOf = (gray, ...lefts) =>
    findWalls(gray, [lineAt(6, 28, ...lefts), lineAt(30, 52, ...lefts)], 0).map(({ left }) => left);
  expect(uprightsOf(painted([200, 6, 203, 28], [200, 30, 203, 52]), 200)).toEqual([]);
  expect(uprightsOf(painted([200, 6, 203, 52]), 150)).toEqual([199]);
});
