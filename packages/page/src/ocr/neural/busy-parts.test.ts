import { expect, test } from "vitest";
import { findBusyParts } from "./busy-parts.js";

const SIDE = 320;
const PAPER = [200, 200, 200];

/** A grainy picture. `colourAt` gives nothing where there is only paper. */
function pictureOf(colourAt) {
  const data = new Uint8Array(4 * SIDE * SIDE);
  for (let at = 0; at < SIDE * SIDE; at++) {
    const colour = colourAt(at % SIDE, Math.floor(at / SIDE)) ?? PAPER;
    data.set([...colour.map((level) => level + (at % 7)), 255], 4 * at);
  }
  return { data, width: SIDE, height: SIDE };
}

const within = (place, from, to) => place >= from && place < to;

test("the detector is shown the bands with print in them, and nothing of a blank page", () => {
  const isInk = (x, y) =>
    (within(x, 60, 130) && within(y, 52, 70)) || (within(x, 250, 260) && within(y, 300, 310));
  expect(findBusyParts(pictureOf((x, y) => (isInk(x, y) ? [0, 0, 0] : undefined)))).toEqual([
    { left: 32, top: 32, right: 160, bottom: 96 },
    { left: 224, top: 256, right: 288, bottom: 320 },
  ]);
  expect(findBusyParts(pictureOf(() => undefined))).toEqual([]);
});

test("print that differs from its ground in one colour alone is found", () => {
  const yellow = (x, y) => (within(x, 150, 170) && within(y, 150, 170) ? [200, 200, 175] : undefined);
  expect(findBusyParts(pictureOf(yellow))).toEqual([{ left: 128, top: 128, right: 192, bottom: 192 }]);
});

test("the edges of a sheet are no print, and words on the desk beside it are", () => {
  const sheet = [
    [100, 20],
    [300, 20],
    [300, 300],
    [100, 300],
  ];
  const onDesk = (x, y) => {
    if (within(x, 20, 40) && within(y, 150, 170)) return [240, 240, 240];
    return within(x, 100, 300) && within(y, 20, 300) ? undefined : [90, 70, 50];
  };
  expect(findBusyParts(pictureOf(onDesk), sheet)).toEqual([{ left: 0, top: 128, right: 64, bottom: 192 }]);
  expect(findBusyParts(pictureOf(onDesk))).toEqual([{ left: 0, top: 0, right: SIDE, bottom: SIDE }]);
});
