import { IDENTITY, type Matrix, multiply, translation } from "../geometry/box.js";
import type { Show } from "./content.js";
import type { SourceFont } from "./source-font.js";

/** One character code where it is drawn. A layout names it by its place in the page's list. */
export interface Glyph {
  show: Show;
  /** Its place among the operator's items. */
  item: number;
  font: SourceFont;
  code: string;
  /** From ems to page space. */
  matrix: Matrix;
  /** In ems. */
  advance: number;
  /** The `TJ` adjustment that moves as far as showing it does. */
  displacement: number;
}

/** Follows the text matrix through a page (ISO 32000-1 §9.4.4). Fonts that state no widths must have been probed. */
export function placeGlyphs(shows: readonly Show[]): Glyph[] {
  const glyphs: Glyph[] = [];
  let textMatrix = IDENTITY;
  for (const show of shows) {
    const { font, size, stretch, rise, characterSpacing, wordSpacing } = show.state;
    textMatrix = show.textMatrix ?? textMatrix;
    if (!font || size === 0) continue;
    const toPage = multiply(textMatrix, show.state.matrix);
    let along = 0;
    for (const [item, code] of show.items.entries()) {
      if (typeof code === "number") {
        along -= (code / 1000) * size;
        continue;
      }
      const advance = font.statedAdvance(code) ?? font.probed.get(code)?.advance ?? 0;
      const step = advance * size + characterSpacing + (code === " " ? wordSpacing : 0);
      const [x, y] = font.vertical ? [0, along + rise] : [along * stretch, rise];
      const matrix = multiply([size * stretch, 0, 0, size, x, y], toPage);
      glyphs.push({ show, item, font, code, matrix, advance, displacement: (-step / size) * 1000 });
      along += step;
    }
    textMatrix = multiply(
      font.vertical ? translation(0, along) : translation(along * stretch, 0),
      textMatrix,
    );
  }
  return glyphs;
}
