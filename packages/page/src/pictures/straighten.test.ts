import { expect, test } from "vitest";
import { straighten } from "./straighten.js";

const pixels = [
  [0, 255, 10, 255],
  [200, 55, 250, 55],
];
const raster = { data: Uint8Array.from([...pixels, ...pixels].flat()), width: 2, height: 2 };
const shiftedBy = (x) => ({ matrix: [1, 0, x, 0, 1, 0, 0, 0, 1], width: 1, height: 1 });

test("a point between two pixels blends each channel by itself", () => {
  expect([...straighten(raster, shiftedBy(0)).data]).toEqual(pixels[0]);
  expect([...straighten(raster, shiftedBy(0.25)).data]).toEqual([50, 205, 70, 205]);
});

test("what lies outside the photograph is transparent, or filled from its edge", () => {
  expect([...straighten(raster, shiftedBy(-3)).data]).toEqual([0, 0, 0, 0]);
  expect([...straighten(raster, shiftedBy(-3), true).data]).toEqual(pixels[0]);
});
