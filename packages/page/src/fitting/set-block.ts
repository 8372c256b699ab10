import type { Box } from "@isoglot/model";
import { overlapX, overlapY, widthOf } from "../geometry/box.js";
import { type Alignment, type Line, type Measure, setLines } from "../typesetting/set-lines.js";
import type { Block, Frame } from "./block.js";
import { ALPHABETIC, lineMetricsOf } from "./line-metrics.js";

export interface Setting {
  /** Of the source's size. */
  scale: number;
  /** From 0, the source's line spacing, to 1, the least that reads well. */
  tightness: number;
  /** Lines may use the free space beside the paragraph. */
  wide: boolean;
}

export interface SetBlock<B extends Block = Block> {
  block: B;
  setting: Setting;
  lines: Line[];
  /** Of each line, from the first. */
  baselines: number[];
  /** How far the text reaches above its first baseline, and below it. */
  above: number;
  below: number;
  pitch: number;
  /** A line is wider than the frame. */
  sticksOut: boolean;
  /** How far the marker moves sideways. */
  markerShift: number;
}

const OPPOSITE: Record<Alignment, Alignment> = {
  left: "right",
  right: "left",
  center: "center",
  justify: "justify",
};
/** Stand-in fonts are never exactly as wide as the originals. */
const WIDTH_TOLERANCE = 0.1;

/** In ems. Wider lines are even enough without hyphens. */
const NARROW_COLUMN = 24;
/** In ems, between a line and what it goes round. */
export const CUTOUT_CLEARANCE = 0.4;
/** A heading, cell or label shrinks to this share of its size before a word of it is divided. */
const UNDIVIDED_SCALE = 0.7;
/** Widely spaced lines keep this share of their spacing. */
const LEAST_OF_OLD_PITCH = 0.85;
/** In ems from the baseline: the part of a line that must keep clear of a cutout. */
const BODY = { above: 0.6, below: 0.1 };
/** In ems: how far a formula may reach into the next line before lines move apart. */
const OVERHANG = { above: 0.15, below: 0.1 };

export const isNarrow = ({ room }: Frame, size: number) => widthOf(room) < size * NARROW_COLUMN;

function pitchOf(block: Block, { scale, tightness }: Setting): number {
  const { size } = block;
  const metrics = lineMetricsOf(block.shaped);
  const source = block.frame.leading ?? size * metrics.usual;
  const tightest = Math.max(
    metrics.tightest * size,
    Math.min(source * LEAST_OF_OLD_PITCH, metrics.usual * size),
  );
  const least = (metrics === ALPHABETIC ? Math.min(tightest, Math.max(source, size)) : tightest) * scale;
  // Smaller type keeps some of the old spacing, and so fills the old box.
  const most = Math.max(block.frame.lines > 1 ? (source * (1 + scale)) / 2 : source * scale, least);
  return most + (least - most) * tightness;
}

/** The sides between which lines are set. */
function measureOfFrame({ frame, shaped }: Block, { wide }: Setting) {
  const { farEdge, rightToLeft, room, box } = frame;
  if (farEdge === undefined || (shaped.direction === "rtl") === rightToLeft) {
    const { left, right } = wide || frame.lines === 1 ? room : box;
    return { left, right, mirrored: false };
  }
  return {
    left: rightToLeft ? farEdge : room.left,
    right: rightToLeft ? room.right : farEdge,
    mirrored: true,
  };
}

function around(cutouts: readonly Box[], line: Box, clearance: number): Measure {
  let { left, right } = line;
  for (const cutout of cutouts) {
    if (overlapY(cutout, line) <= 0 || overlapX(cutout, { ...line, left, right }) <= 0) continue;
    if (cutout.left - left > right - cutout.right) right = cutout.left - clearance;
    else left = cutout.right + clearance;
  }
  return { left, width: Math.max(right - left, 0) + WIDTH_TOLERANCE };
}

export function setBlock<B extends Block>(block: B, setting: Setting): SetBlock<B> {
  const { frame, shaped, objects } = block;
  const { marker, indent, cutouts } = frame;
  const size = block.size * setting.scale;
  const pitch = pitchOf(block, setting);
  const { left, right, mirrored } = measureOfFrame(block, setting);
  const hang =
    marker && mirrored ? (frame.rightToLeft ? marker.box.right - right : marker.box.left - left) : 0;
  const indentsRight = frame.rightToLeft !== mirrored;
  const measureOf = (row: number): Measure => {
    const inset = row === 0 ? Math.max(indent, 0) : Math.max(-indent, 0);
    const baseline = frame.baseline + row * pitch;
    const line = {
      left: left + hang + (indentsRight ? 0 : inset),
      right: right + hang - (indentsRight ? inset : 0),
      top: baseline - size * BODY.above,
      bottom: baseline + size * BODY.below,
    };
    return around(cutouts, line, size * CUTOUT_CLEARANCE);
  };
  const lines = setLines(shaped, {
    size,
    width: measureOf,
    dividesWords: isNarrow(frame, block.size) && (frame.lines > 2 || setting.scale < UNDIVIDED_SCALE),
    align: mirrored ? OPPOSITE[frame.align] : frame.align,
  });

  const { ascent, descent } = lineMetricsOf(block.shaped);
  const baselines: number[] = [];
  let [above, depth] = [0, 0];
  for (const line of lines) {
    let [height, nextDepth] = [size * ascent, size * descent];
    for (const { span, face } of line.clusters) {
      const object = face ? undefined : objects?.[span];
      if (!object) continue;
      height = Math.max(height, (object.baseline - object.box.top) * setting.scale - size * OVERHANG.above);
      nextDepth = Math.max(
        nextDepth,
        (object.box.bottom - object.baseline) * setting.scale - size * OVERHANG.below,
      );
    }
    if (baselines.length === 0) above = height;
    baselines.push(baselines.length === 0 ? 0 : (baselines.at(-1) ?? 0) + Math.max(pitch, depth + height));
    depth = nextDepth;
  }
  const sticksOut = lines.some((line, row) => line.width > measureOf(row).width + WIDTH_TOLERANCE);
  const mirroredStart = frame.rightToLeft ? left : right - (marker ? widthOf(marker.box) : 0);
  const markerShift = marker && mirrored ? mirroredStart - marker.box.left : 0;
  return {
    block,
    setting,
    lines,
    baselines,
    above,
    below: (baselines.at(-1) ?? 0) + depth,
    pitch,
    sticksOut,
    markerShift,
  };
}
