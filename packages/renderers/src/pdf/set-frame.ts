import { PDF_ASCENT, PDF_DESCENT, type PdfBox, type PdfFrame } from "@isoglot/model";
import { overlapX, overlapY, widthOf } from "@isoglot/platform/pdf/geometry";
import { type Alignment, type Line, type Measure, setLines } from "../typesetting/index.js";
import type { Composition } from "./compose.js";

/** The part of a translation that goes into one frame. */
export interface Block extends Composition {
  frame: PdfFrame;
}

export interface Setting {
  /** Of the source's size. */
  scale: number;
  /** From 0, the source's line spacing, to 1, the least that reads well. */
  tightness: number;
  /** Lines may use the free space beside the paragraph. */
  wide: boolean;
}

export interface SetBlock {
  block: Block;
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

/** In ems. Scripts that stack marks above and below need more height. */
const LATIN = { ascent: PDF_ASCENT, descent: PDF_DESCENT, tightest: 1.06, usual: 1.18 };
const IDEOGRAPHIC = { ascent: 0.82, descent: 0.16, tightest: 1.2, usual: 1.35 };
const STACKED = { ascent: 0.85, descent: 0.3, tightest: 1.32, usual: 1.45 };
const STACKING_SCRIPT = /[\u0600-\u08ff\u0900-\u109f\u1780-\u17ff]/;
const IDEOGRAPHIC_SCRIPT = /[\u3040-\u9fff\uac00-\ud7af]/;
const OPPOSITE: Record<Alignment, Alignment> = {
  left: "right",
  right: "left",
  center: "center",
  justify: "justify",
};
/** Stand-in fonts are never exactly as wide as the originals. */
const WIDTH_TOLERANCE = 0.1;

const metricsByText = new WeakMap<object, typeof LATIN>();

function metricsOf({ shaped }: Block): typeof LATIN {
  const known = metricsByText.get(shaped);
  if (known) return known;
  const text = shaped.clusters.map((cluster) => cluster.text).join("");
  const metrics = STACKING_SCRIPT.test(text) ? STACKED : IDEOGRAPHIC_SCRIPT.test(text) ? IDEOGRAPHIC : LATIN;
  metricsByText.set(shaped, metrics);
  return metrics;
}

function pitchOf(block: Block, { scale, tightness }: Setting): number {
  const { size } = block.style;
  const metrics = metricsOf(block);
  const source = block.frame.leading ?? size * metrics.usual;
  const tightest = Math.max(metrics.tightest * size, Math.min(source * 0.85, metrics.usual * size));
  const least = (metrics === LATIN ? Math.min(tightest, Math.max(source, size)) : tightest) * scale;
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

function around(cutouts: readonly PdfBox[], line: PdfBox, clearance: number): Measure {
  let { left, right } = line;
  for (const cutout of cutouts) {
    if (overlapY(cutout, line) <= 0 || overlapX(cutout, { ...line, left, right }) <= 0) continue;
    if (cutout.left - left > right - cutout.right) right = cutout.left - clearance;
    else left = cutout.right + clearance;
  }
  return { left, width: Math.max(right - left, 0) + WIDTH_TOLERANCE };
}

export function setBlock(block: Block, setting: Setting): SetBlock {
  const { frame, style, shaped, parts } = block;
  const { marker, indent, cutouts } = frame;
  const size = style.size * setting.scale;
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
      top: baseline - size * 0.6,
      bottom: baseline + size * 0.1,
    };
    return around(cutouts, line, size * 0.4);
  };
  const lines = setLines(shaped, {
    size,
    width: measureOf,
    align: mirrored ? OPPOSITE[frame.align] : frame.align,
  });

  const { ascent, descent } = metricsOf(block);
  const baselines: number[] = [];
  let [above, depth] = [0, 0];
  for (const line of lines) {
    let [height, nextDepth] = [size * ascent, size * descent];
    for (const { span, face } of line.clusters) {
      const cutting = face ? undefined : parts[span]?.cutting;
      if (!cutting) continue;
      height = Math.max(height, (cutting.baseline - cutting.box.top) * setting.scale - size * 0.15);
      nextDepth = Math.max(nextDepth, (cutting.box.bottom - cutting.baseline) * setting.scale - size * 0.1);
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
