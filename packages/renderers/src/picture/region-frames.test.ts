import type { PictureRegion } from "@isoglot/model";
import { expect, test } from "vitest";
import { linkColumns, toFrame } from "./region-frames.js";

/** Lines of 10 pixels, 12 apart, from a line of the page. */
function frameAt(left: number, row: number, width: number, count: number, more: Partial<PictureRegion> = {}) {
  const [top, right] = [row * 12, left + width];
  const lines = Array.from({ length: count }, (_, at) => ({
    left,
    right,
    top: top + at * 12,
    bottom: top + at * 12 + 10,
  }));
  const box = { left, right, top, bottom: top + count * 12 - 2 };
  return toFrame(
    {
      text: "words",
      angle: 0,
      box,
      lines,
      size: 10,
      pitch: 12,
      baseline: top + 7.5,
      ...more,
    } as PictureRegion,
    false,
  );
}

function nextOf(...frames: ReturnType<typeof frameAt>[]) {
  linkColumns(frames);
  return frames[0]?.next;
}

test("the paragraphs of a column trade space", () => {
  expect(nextOf(frameAt(100, 0, 200, 3), frameAt(100, 3, 200, 3))).toBe(1);
});

test("a paragraph stays beside its label, its bullet or the next cell of its row", () => {
  expect(nextOf(frameAt(100, 0, 200, 3), frameAt(100, 3, 200, 3), frameAt(0, 4, 40, 1))).toBeUndefined();
  expect(nextOf(frameAt(100, 0, 200, 3), frameAt(100, 3, 200, 3, { startsItem: true }))).toBeUndefined();
  expect(nextOf(frameAt(100, 0, 200, 3), frameAt(100, 3, 200, 3), frameAt(320, 3, 200, 2))).toBeUndefined();
});
