import type { Box } from "@isoglot/model";
import { grow, overlaps } from "@isoglot/page/geometry";

export interface Label {
  /** The outline that it numbers. */
  beside: Box;
  width: number;
  height: number;
}

/** Whether nothing is drawn in a box. Such places are preferred. */
type BlankTest = (box: Box) => boolean;

/** How far from its outline a label may stand, in its own heights. */
const DISTANCES = [0, 0.5, 1, 2];

/** Top left corners around an outline, the most natural first. */
function* cornersAround(
  { beside, width, height }: Label,
  distance: number,
): Generator<[x: number, y: number]> {
  const [before, after] = [beside.left - width - distance, beside.right + distance];
  const [above, below] = [beside.top - height - distance, beside.bottom + distance];
  const level = Math.min(beside.top, (beside.top + beside.bottom - height) / 2);
  yield [before, level];
  yield [beside.left, above];
  yield [after, level];
  yield [beside.right - width, above];
  for (let y = beside.top; y < beside.bottom - height / 2; y += height / 2) {
    yield [before, y];
    yield [after, y];
  }
  for (let x = beside.left; x < beside.right - width / 2; x += width / 2) {
    yield [x, above];
    yield [x, below];
  }
}

function boxAt({ width, height }: Label, left: number, top: number): Box {
  return { left, top, right: left + width, bottom: top + height };
}

function findPlace(label: Label, taken: readonly Box[], bounds: Box, isBlank: BlankTest): Box {
  const { beside, width, height } = label;
  const reach = grow(beside, width + 3 * height);
  const nearby = taken.filter((other) => overlaps(other, reach));
  const places = DISTANCES.flatMap((distance) => [...cornersAround(label, distance * height)])
    .map(([x, y]) => {
      const left = Math.max(bounds.left, Math.min(x, bounds.right - width));
      return boxAt(label, left, Math.max(bounds.top, Math.min(y, bounds.bottom - height)));
    })
    .filter((box) => !nearby.some((other) => overlaps(box, other)));
  const place = places.find(isBlank) ?? places[0];
  if (place) return place;

  const toLeft = beside.left - bounds.left <= bounds.right - beside.right + width;
  for (let step = 0; ; step++) {
    const left = toLeft ? bounds.left - (step + 1) * width : bounds.right + step * width;
    const box = boxAt(label, left, Math.max(bounds.top, beside.top));
    if (!taken.some((other) => overlaps(box, other))) return box;
  }
}

/**
 * Finds each label a place by its outline that covers no text and no other label.
 * Where there is none within the bounds, it stands just outside them, to the left or right.
 */
export function placeLabels(
  labels: readonly Label[],
  text: readonly Box[],
  bounds: Box,
  isBlank: BlankTest = () => true,
): Box[] {
  const taken = [...text];
  return labels.map((label) => {
    const place = findPlace(label, taken, bounds, isBlank);
    taken.push(place);
    return place;
  });
}
