import type { PdfPaint } from "@isoglot/model";
import type { Face } from "@isoglot/page/fonts";
import { type Matrix, multiply } from "@isoglot/page/geometry";
import type { Line, PlacedCluster } from "@isoglot/page/typesetting";
import type { Canvas } from "./canvas.js";
import type { EmbeddedFonts } from "./embedded-fonts.js";

/** pdf.js takes these to have no width whatever the font says, and reads any gap after them as a space. */
const WIDTHLESS = /[\p{Mn}\p{Cf}]/u;

/** They have done their work once the text is in visual order. */
const ISOLATES = /[\u2066-\u2069]/g;

const blanks = new WeakMap<Face, number>();

function blankGlyph(face: Face): number {
  const blank = blanks.get(face) ?? face.shape(" ", { start: 0, end: 1 })[0]?.glyphs[0]?.id ?? 0;
  blanks.set(face, blank);
  return blank;
}

/**
 * Draws a cluster so that it can be selected: one character code for each of its characters, side by
 * side. The first shows a glyph if one stands just there, and all other glyphs are drawn as shapes.
 * Gives the drawing of those shapes, which would cut the line's text in two if it were done at once.
 */
function drawCluster(
  canvas: Canvas,
  fonts: EmbeddedFonts,
  cluster: PlacedCluster,
  baseline: number,
  toPage: Matrix,
  lineFace: Face | undefined,
): (() => void)[] {
  const { face, size, x, text, rightToLeft } = cluster;
  if (!face) return [];
  const at = (across: number, up: number) =>
    multiply([size, 0, 0, -size, x + across * size, baseline - up * size], toPage);
  const glyphs = cluster.glyphs.filter(({ id }) => id !== 0);
  const characters = [...text.replaceAll("\n", " ").replace(ISOLATES, "")];
  if (characters.length === 0) return [];
  const ordered = rightToLeft ? characters.toReversed() : characters;
  const spacing = ordered.filter((character) => !WIDTHLESS.test(character));
  const textFace = lineFace ?? face;
  const shown = textFace === face ? glyphs.find((glyph) => glyph.x === 0 && glyph.y === 0) : undefined;
  // Kerning is left to the positions, or each kerned pair would need a code of its own.
  const ownAdvance =
    shown && ordered.length === 1 && glyphs.length === 1 ? face.advanceOf(shown.id) : undefined;
  const whole =
    ownAdvance !== undefined && Math.abs(ownAdvance - cluster.advance / size) < 0.08
      ? ownAdvance
      : cluster.advance / size;
  const share = Math.round((whole * 1000) / Math.max(spacing.length, 1));

  const carrier = spacing.length > 0 ? ordered.findIndex((character) => !WIDTHLESS.test(character)) : 0;
  let pen = 0;
  for (const [index, character] of ordered.entries()) {
    const width = WIDTHLESS.test(character) ? 0 : share;
    const glyph = index === carrier && shown ? shown.id : blankGlyph(textFace);
    const { font, code } = fonts.encode(textFace, { glyph, text: character, width });
    canvas.show({ font, code, matrix: at(pen, 0), advance: width / 1000 });
    pen += width / 1000;
  }
  return glyphs
    .filter((glyph) => glyph !== shown && text !== " ")
    .map(
      (glyph) => () =>
        canvas.within(
          at(glyph.x, glyph.y),
          `${canvas.resources.nameOf("XObject", fonts.outline(face, glyph.id))} Do`,
        ),
    );
}

/**
 * pdf.js turns right-to-left text round only within one font. Such a line therefore has all its
 * characters in its commonest face, and the glyphs of the others are drawn as shapes.
 */
function lineFaceOf({ clusters }: Line): Face | undefined {
  const counts = new Map<Face | undefined, number>();
  for (const { face, rightToLeft, text } of clusters) {
    if (rightToLeft && /\p{L}/u.test(text)) counts.set(face, (counts.get(face) ?? 0) + 1);
  }
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

export interface LineDrawing {
  toPage: Matrix;
  lookOf(span: number): { paint: PdfPaint; baseline: number };
  /** Draws what stands in the line and is not text. */
  drawObject?(cluster: PlacedCluster): void;
}

export function drawText(canvas: Canvas, fonts: EmbeddedFonts, line: Line, drawing: LineDrawing): void {
  const lineFace = lineFaceOf(line);
  const afterwards: (() => void)[] = [];
  for (const cluster of line.clusters) {
    if (!cluster.face) {
      drawing.drawObject?.(cluster);
      continue;
    }
    const { paint, baseline } = drawing.lookOf(cluster.span);
    canvas.paint(paint);
    const shapes = drawCluster(canvas, fonts, cluster, baseline, drawing.toPage, lineFace);
    if (shapes.length > 0) afterwards.push(() => canvas.paint(paint), ...shapes);
  }
  for (const draw of afterwards) draw();
}
