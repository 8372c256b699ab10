import type { Face } from "@isoglot/platform/fonts/face";
import { type Matrix, multiply } from "@isoglot/platform/pdf/geometry";
import type { PlacedCluster } from "../typesetting/index.js";
import type { Canvas } from "./canvas.js";
import type { EmbeddedFonts } from "./embedded-fonts.js";

/** pdf.js takes these to have no width whatever the font says, and reads any gap after them as a space. */
const WIDTHLESS = /[\p{Mn}\p{Cf}]/u;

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
export function drawCluster(
  canvas: Canvas,
  fonts: EmbeddedFonts,
  cluster: PlacedCluster,
  baseline: number,
  toPage: Matrix,
): (() => void)[] {
  const { face, size, x, text, rightToLeft } = cluster;
  if (!face) return [];
  const at = (across: number, up: number) =>
    multiply([size, 0, 0, -size, x + across * size, baseline - up * size], toPage);
  const glyphs = cluster.glyphs.filter(({ id }) => id !== 0);
  const characters = [...text.replaceAll("\n", " ")];
  const ordered = rightToLeft ? characters.toReversed() : characters;
  const spacing = ordered.filter((character) => !WIDTHLESS.test(character));
  const shown = glyphs.find((glyph) => glyph.x === 0 && glyph.y === 0);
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
    const glyph = index === carrier && shown ? shown.id : blankGlyph(face);
    canvas.show({
      ...fonts.encode(face, { glyph, text: character, width }),
      matrix: at(pen, 0),
      advance: width / 1000,
    });
    pen += width / 1000;
  }
  return glyphs
    .filter((glyph) => glyph !== shown)
    .map(
      (glyph) => () =>
        canvas.within(
          at(glyph.x, glyph.y),
          `${canvas.resources.nameOf("XObject", fonts.outline(face, glyph.id))} Do`,
        ),
    );
}
