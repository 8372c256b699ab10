import { type Box, PDF_ASCENT, PDF_DESCENT, type PdfCutting, type PdfLink } from "@isoglot/model";
import type { PlacedBlock } from "@isoglot/page/fitting";
import { grow, type Matrix, multiply, rotation, transformBox, union, widthOf } from "@isoglot/page/geometry";
import type { Line } from "@isoglot/page/typesetting";
import type { Canvas } from "./canvas.js";
import type { PdfBlock } from "./compose.js";
import { drawText } from "./draw-text.js";
import type { EmbeddedFonts } from "./embedded-fonts.js";
import { type SourcePage, selectedIn } from "./source-pages.js";
import { numeral } from "./syntax.js";

export interface Drawing {
  canvas: Canvas;
  fonts: EmbeddedFonts;
  /** Every page that a cutting comes from. */
  sources: ReadonlyMap<number, SourcePage>;
}

/** Where the words of a link now are: a box in page space for each line. */
export type LinkBoxes = Map<string, { links: PdfLink[]; boxes: Box[] }>;

/** In ems, downward from the baseline. */
const RULE_POSITIONS = { under: 0.11, through: -0.29 };
const RULE_THICKNESS = 0.05;
const HIGHLIGHT_MARGIN = 0.04;

/** Draws a cutting again with its left edge and baseline at a point of the frame. */
function drawCutting(
  { canvas, sources }: Drawing,
  cutting: PdfCutting,
  angle: number,
  [x, y]: [number, number],
  scale: number,
): void {
  const source = sources.get(cutting.page);
  if (!source) return;
  const inFrame: Matrix = [scale, 0, 0, scale, x - cutting.box.left * scale, y - cutting.baseline * scale];
  const move = multiply(multiply(rotation(-angle), inFrame), rotation(angle));
  const { glyphs, graphics } = selectedIn(source, cutting);
  for (const { show, font, code, matrix, advance } of glyphs) {
    canvas.paint(show.state.fill);
    canvas.show({
      font: font.entry,
      code,
      matrix: multiply(matrix, move),
      advance: font.vertical ? undefined : advance,
    });
  }
  for (const { state, stream, start, end, image } of graphics) {
    const operators = image
      ? `${canvas.resources.nameOf("XObject", image)} Do`
      : stream.source.slice(start, end);
    canvas.paint(state.fill);
    canvas.within(
      multiply(state.matrix, move),
      `${canvas.colour(state.stroke, "stroke")} ${numeral(state.lineWidth)} w ${operators}\n`,
    );
  }
}

/** The stretch of a line that each span takes. */
function spansOf({ clusters }: Line, baseline: number): Map<number, Box> {
  const boxes = new Map<number, Box>();
  for (const { span, x, advance, size } of clusters) {
    const box = {
      left: x,
      right: x + advance,
      top: baseline - size * PDF_ASCENT,
      bottom: baseline + size * PDF_DESCENT,
    };
    boxes.set(span, union([box, boxes.get(span) ?? box]));
  }
  return boxes;
}

function drawLine(
  drawing: Drawing,
  { block, setting }: PlacedBlock<PdfBlock>,
  line: Line,
  baseline: number,
  linkBoxes: LinkBoxes,
): void {
  const { canvas, fonts } = drawing;
  const { frame, parts } = block;
  const toPage = rotation(frame.angle);
  const spans = spansOf(line, baseline);
  for (const [span, box] of spans) {
    const { highlight, size } = (parts[span] ?? block).style;
    if (!highlight) continue;
    canvas.paint(highlight);
    canvas.rectangle(toPage, grow(box, 0, size * setting.scale * HIGHLIGHT_MARGIN));
  }
  drawText(canvas, fonts, line, {
    toPage,
    lookOf(span) {
      const { paint, rise = 0 } = (parts[span] ?? block).style;
      return { paint, baseline: baseline - rise * setting.scale };
    },
    drawObject({ span, x }) {
      const cutting = parts[span]?.cutting;
      if (cutting) drawCutting(drawing, cutting, frame.angle, [x, baseline], setting.scale);
    },
  });

  const linked = new Map<string, { links: PdfLink[]; box: Box }>();
  for (const [span, box] of spans) {
    const { style } = parts[span] ?? block;
    const size = style.size * setting.scale;
    if (style.line) {
      const top = baseline + size * RULE_POSITIONS[style.line];
      canvas.paint(style.paint);
      canvas.rectangle(toPage, { ...box, top, bottom: top + size * RULE_THICKNESS });
    }
    const key = JSON.stringify(style.links);
    if (style.links) linked.set(key, { links: style.links, box: union([box, linked.get(key)?.box ?? box]) });
  }
  for (const [key, { links, box }] of linked) {
    linkBoxes.set(key, { links, boxes: [...(linkBoxes.get(key)?.boxes ?? []), transformBox(toPage, box)] });
  }
}

/** From the far end back to the text, so that the dots of all lines stay in columns. */
function drawLeader(
  drawing: Drawing,
  { block: { frame, style } }: PlacedBlock<PdfBlock>,
  line: Line,
  baseline: number,
): void {
  if (!frame.leader || frame.leader.pitch < 0.5) return;
  const { dot, pitch } = frame.leader;
  const free = frame.rightToLeft ? line.left - dot.box.right : dot.box.left - line.left - line.width;
  const count = Math.floor((free + widthOf(dot.box) - style.size * 0.5) / pitch);
  for (let step = count; step >= 0; step--) {
    drawCutting(
      drawing,
      dot,
      frame.angle,
      [dot.box.left + step * (frame.rightToLeft ? pitch : -pitch), baseline],
      1,
    );
  }
}

export function drawBlock(drawing: Drawing, placed: PlacedBlock<PdfBlock>, linkBoxes: LinkBoxes): void {
  const { block, lines, baselines, baseline, markerShift, setting } = placed;
  const { marker, angle } = block.frame;
  if (marker)
    drawCutting(
      drawing,
      marker,
      angle,
      [marker.box.left + markerShift, baseline],
      Math.max(setting.scale, 0.8),
    );
  for (const [row, line] of lines.entries()) {
    const y = baseline + (baselines[row] ?? 0);
    drawLine(drawing, placed, line, y, linkBoxes);
    if (row === lines.length - 1) drawLeader(drawing, placed, line, y);
  }
}
