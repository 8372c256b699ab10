// How far a text box can grow before it meets anything.
import { type FrameBox, sharedWidth } from "@isoglot/model";
import type { Size } from "./shape-geometry.js";

/** In points: what is left free before the next shape, and how far boxes that only touch may overlap. */
const GAP = 6;
const TOUCHING = 2;
/** The share of a slide, at its foot and at each side, that text does not grow into. */
const MARGIN = { foot: 0.08, side: 0.03 };
/** A box grows by no more than its own size, or so many points if that is more. */
const MOST_GROWTH = 60;

export interface Obstacle extends FrameBox {
  /** It may grow too, so the room between the two is shared. */
  hasText?: boolean;
  /** A chart or a table: a box that lies on it has no empty space round it, as it has on a panel. */
  isBusy?: boolean;
}

const turned = <Box extends FrameBox>(box: Box): Box => ({
  ...box,
  left: box.top,
  top: box.left,
  width: box.height,
  height: box.width,
});
const flipped = <Box extends FrameBox>(box: Box): Box => ({ ...box, top: -box.top - box.height });

function roomBelow(box: FrameBox, obstacles: Obstacle[], edge: number, isShared: boolean): number {
  const bottom = box.top + box.height;
  let room = Math.min(edge - bottom, Math.max(box.height, MOST_GROWTH));
  for (const other of obstacles) {
    const [shared, end] = [sharedWidth(box, other), other.top + other.height];
    if (shared <= (other.width > TOUCHING ? TOUCHING : -1) || end < bottom - TOUCHING) continue;
    const isBackdrop = other.top <= box.top + TOUCHING && shared >= box.width - 2 * TOUCHING;
    const gap = (isBackdrop && !other.isBusy ? end : other.top) - bottom - GAP;
    room = Math.min(room, isShared && other.hasText && !isBackdrop ? gap / 2 : gap);
  }
  return Math.max(0, room);
}

/** `align` says where the text stands in the box, and so which way the box widens. */
export function freeRoom(
  box: FrameBox,
  obstacles: Obstacle[],
  slide: Size,
  align: number,
  growsDown: boolean,
) {
  const down = growsDown ? roomBelow(box, obstacles, slide.height * (1 - MARGIN.foot), false) : 0;
  const [own, others] = [turned({ ...box, height: box.height + down }), obstacles.map(turned)];
  const right = roomBelow(own, others, slide.width * (1 - MARGIN.side), true);
  const left = roomBelow(flipped(own), others.map(flipped), -slide.width * MARGIN.side, true);
  return { down, across: align === 0 ? right : align === 1 ? left : 2 * Math.min(left, right) };
}

/** A box that the text of a page flows round may gain this share of its height, or so many points if that is more. */
const FLOATING_GROWTH = { share: 0.6, points: 30 };

export const floatingRoom = (height: number) =>
  Math.max(height * FLOATING_GROWTH.share, FLOATING_GROWTH.points);
