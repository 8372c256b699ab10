import type { PdfPaint } from "@isoglot/model";
import { markBefore } from "@isoglot/page/blocks";
import { BoxIndex, grow, heightOf, holdsCentre, union, widthOf } from "@isoglot/page/geometry";
import type { Character } from "./characters.js";
import type { Line } from "./lines.js";
import type { Rule } from "./rules.js";
import { THICKEST_RULE } from "./walls.js";

/** A graphic that can be taken from its place, in the space of some text. */
export interface Shape extends Rule {
  /** Its colour, if it is a plain filled rectangle. */
  fill?: PdfPaint;
}

/** In points. */
const TALLEST_LINE = 100;

// In ems.
/** A highlight is about as high as a line, and starts and ends with its words. A cell or a button has padding. */
const [LOWEST_HIGHLIGHT, HIGHEST_HIGHLIGHT] = [0.8, 1.55];
const FIT = 0.35;
const TIGHT_FIT = 0.12;
/** Anything larger is a tick box or an icon, which stays where it is. */
const LARGEST_BULLET = 0.55;

/** Colours the characters that lie on highlights, and gives each highlight with the first of its own. */
export function claimHighlights(
  characters: readonly Character[],
  shapes: readonly Shape[],
): Map<Shape, Character> {
  const highlights = new Map<Shape, Character>();
  const fills = shapes.filter(
    (shape) => shape.fill && heightOf(shape) >= THICKEST_RULE && heightOf(shape) < TALLEST_LINE,
  );
  const placed = new BoxIndex(fills.length > 0 ? characters : []);
  for (const shape of fills) {
    const covered = placed.touching(shape).filter((character) => holdsCentre(shape, character));
    const first = covered.find(
      ({ text, symbol, family }) => /\p{L}/u.test(text) && !symbol && family !== "mono",
    );
    if (!first) continue;
    const [span, { size }] = [union(covered), first];
    const height = heightOf(shape) / size;
    const margins = [(span.left - shape.left) / size, (shape.right - span.right) / size];
    // It may take in the space at one end, but padding at both makes it a badge.
    const hugs = margins.every((margin) => Math.abs(margin) <= FIT) && Math.min(...margins) <= TIGHT_FIT;
    if (!hugs || height < LOWEST_HIGHLIGHT || height > HIGHEST_HIGHLIGHT) continue;
    for (const character of covered) character.highlight = shape.fill;
    highlights.set(shape, first);
  }
  return highlights;
}

/** The shapes of a bullet that is drawn rather than typed, as browsers do. */
export function claimBullet(line: Line, shapes: BoxIndex<Shape>): Shape[] {
  const mark = line.marker ? undefined : markBefore(line, line.size, line.rightToLeft, shapes);
  if (!mark || Math.max(widthOf(mark), heightOf(mark)) > line.size * LARGEST_BULLET) return [];
  const around = shapes.touching(grow(mark, line.size * FIT)).filter((shape) => !holdsCentre(shape, line));
  // A dot that something else touches is a point of a chart or a part of a drawing.
  return around.every((shape) => holdsCentre(mark, shape) && widthOf(shape) <= widthOf(mark)) ? around : [];
}
