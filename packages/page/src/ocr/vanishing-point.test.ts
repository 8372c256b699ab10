import { expect, test } from "vitest";
import { findPencil } from "./vanishing-point.js";

const ray = (across, slope) => ({ along: 0, across, slope, tolerance: 0.01, weight: 1 });

test("rays that meet in a point are found among strays", () => {
  const meeting = [-200, -100, 0, 100, 200].map((across) => ray(across, (50 - across) / 1000));
  expect(findPencil([ray(30, 0.6), ...meeting, ray(-70, -0.4)], 10)).toEqual({
    slope: expect.closeTo(0.05, 6),
    closing: expect.closeTo(1 / 1000, 6),
  });
});

test("rays that lie close together are taken as parallel", () => {
  expect(findPencil([ray(0, 0.1), ray(2, 0.104)], 10)).toEqual({
    slope: expect.closeTo(0.102, 6),
    closing: 0,
  });
});
