import { type Box, PDF_ASCENT, PDF_DESCENT, type PdfStyle, type TextRegion } from "@isoglot/model";
import {
  type Matrix,
  median,
  multiply,
  near,
  rotation,
  transformBox,
  transformPoint,
  union,
} from "@isoglot/page/geometry";
import { isRightToLeft } from "./logical-order.js";
import { bareFrame, type Passage } from "./passage.js";

/** Where a picture lies on its page. */
export interface Placement {
  page: number;
  toPage: Matrix;
  /** The angle in page space of the picture's rows. */
  angle: number;
}

/** How far OCR's measures of one style stray: a share of the size, and levels of colour. */
const SIZE_SPREAD = 0.14;
const COLOUR_SPREAD = 70;
const FEWEST_TO_TELL_SERIFS = 16;

/** OCR measures each paragraph a little differently; those that look alike take the look of the longest. */
function modelsOf(regions: readonly TextRegion[]): Map<TextRegion, TextRegion> {
  const models = new Map<TextRegion, TextRegion>();
  for (const region of regions.toSorted((a, b) => b.text.length - a.text.length)) {
    const alike = [...new Set(models.values())].filter(
      ({ size, color }) =>
        near(size, region.size, size * SIZE_SPREAD) &&
        color.every((level, channel) => near(level, region.color[channel] ?? 0, COLOUR_SPREAD)),
    );
    const isUnsure = region.text.length < FEWEST_TO_TELL_SERIFS;
    const model = alike.find(({ serif }) => serif === region.serif) ?? (isUnsure ? alike[0] : undefined);
    models.set(region, model ?? region);
  }
  return models;
}

/** The angle of a region's frame, and the way into it from the region's own. */
export function spaceOf(region: TextRegion, placement: Placement): { angle: number; toFrame: Matrix } {
  const angle = (((placement.angle + region.angle) % 360) + 360) % 360;
  return { angle, toFrame: multiply(multiply(rotation(region.angle), placement.toPage), rotation(-angle)) };
}

function toPassage(region: TextRegion, model: TextRegion, placement: Placement): Passage {
  const { angle, toFrame } = spaceOf(region, placement);
  const [scale] = toFrame;
  const size = Math.round(model.size * scale * 10) / 10;
  const [, baseline] = transformPoint(toFrame, region.box.left, region.baseline);
  const inked = region.lines.map((line) => transformBox(toFrame, line));
  // A drop capital is listed after the lines.
  const rows = inked.filter(({ top }, row) => row === 0 || top > (inked[row - 1] as Box).top);
  const lines = rows.map((line, row) => {
    const y = baseline + row * region.pitch * scale;
    return { ...line, top: y - size * PDF_ASCENT, bottom: y + size * PDF_DESCENT };
  });
  const frame = bareFrame({
    angle,
    box: { ...union([...lines, ...inked]), top: baseline - size * PDF_ASCENT },
    baseline,
    lines: lines.length,
    leading: lines.length > 1 ? region.pitch * scale : undefined,
    rightToLeft: isRightToLeft([...region.text].map((text) => ({ text }))),
  });
  frame.region = region;
  frame.align = region.align ?? frame.align;
  const starts = lines.map(({ left, right }) => (frame.rightToLeft ? -right : left));
  const indent =
    rows.length === inked.length && lines.length > 1 ? (starts[0] ?? 0) - median(starts.slice(1)) : 0;
  const isFlush = frame.align === "justify" || frame.align === (frame.rightToLeft ? "right" : "left");
  if (isFlush && Math.abs(indent) > size * 0.5) frame.indent = indent;
  const style: PdfStyle = {
    family: model.serif ? "serif" : "sans",
    size,
    paint: { space: "/DeviceRGB", values: model.color.map((level) => level / 255) },
    bold: region.bold || undefined,
  };
  const { text } = region;
  return {
    page: placement.page,
    frame,
    pieces: [{ text, style }],
    text,
    lines,
    size,
    pinned: region.startsItem === true,
    kind: region.cell ? "cell" : undefined,
    fromOcr: true,
  };
}

export function toScanPassages(regions: readonly TextRegion[], placement: Placement): Passage[] {
  const models = modelsOf(regions);
  return regions.map((region) => toPassage(region, models.get(region) ?? region, placement));
}
