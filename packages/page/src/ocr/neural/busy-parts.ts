// The detector's time grows with the area that it is shown, and most of a page or a slide is blank.
import type { Box, Raster } from "@isoglot/model";
import { grow, union } from "../../geometry/box.js";
import type { Point } from "../../geometry/perspective.js";
import { pixelBounds } from "../../pictures/raster.js";
import { coloursOf, rangeIn } from "../strip.js";

/** The detector takes sizes in steps of so many pixels. */
export const SIZE_STEP = 32;
/** In pixels: the side of the squares that are tested, and the blank that is kept around the busy ones. */
const [SQUARE, SURROUND] = [8, 16];
/** In levels of any colour: more than grain, and less than the palest print that can be read. */
const FAINTEST_PRINT = 16;
/** In pixels, from the middle of a square. */
const NEAR_AN_EDGE = 10;

function isNear([x, y]: Point, outline: readonly Point[]): boolean {
  return outline.some(([fromX, fromY], index) => {
    const [toX, toY] = outline[(index + 1) % outline.length] ?? [fromX, fromY];
    const aside = (x - fromX) * (toY - fromY) - (y - fromY) * (toX - fromX);
    return Math.abs(aside) < NEAR_AN_EDGE * Math.hypot(toX - fromX, toY - fromY);
  });
}

function inWholeSteps({ left, top, right, bottom }: Box): Box {
  const down = (place: number) => Math.floor(place / SIZE_STEP) * SIZE_STEP;
  const up = (place: number) => Math.ceil(place / SIZE_STEP) * SIZE_STEP;
  return { left: down(left), top: down(top), right: up(right), bottom: up(bottom) };
}

/**
 * Bands of a picture, from the top down, outside which it is even ground. The edges along `outline`, a
 * sheet's, count as even. The picture's sides and the bands' are whole steps.
 */
export function findBusyParts(picture: Raster, outline: readonly Point[] = []): Box[] {
  const planes = coloursOf(picture);
  const lefts = Array.from({ length: picture.width / SQUARE }, (_, column) => column * SQUARE);
  const parts: Box[] = [];
  for (let top = 0; top < picture.height; top += SQUARE) {
    const isBusy = (left: number) =>
      planes.some((plane) => rangeIn(plane, left, top, SQUARE) >= FAINTEST_PRINT) &&
      !isNear([left + SQUARE / 2, top + SQUARE / 2], outline);
    const left = lefts.find(isBusy);
    if (left === undefined) continue;
    const busy = { left, top, right: (lefts.findLast(isBusy) ?? left) + SQUARE, bottom: top + SQUARE };
    const band = pixelBounds(inWholeSteps(grow(busy, SURROUND)), picture);
    const touches = (parts.at(-1)?.bottom ?? -1) >= band.top;
    parts.push(touches ? union([parts.pop() as Box, band]) : band);
  }
  return parts;
}
