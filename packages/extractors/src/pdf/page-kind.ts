import type { Box } from "@isoglot/model";
import { areaOf, grow, heightOf, holdsCentre, widthOf } from "@isoglot/page/geometry";
import type { Graphic } from "@isoglot/page/pdf";
import { isIcon } from "../inner-pictures/hand-back.js";
import type { Character } from "./characters.js";
import { isGarbage } from "./garbage.js";
import { isBodyText, type Passage } from "./passage.js";
import { typefaceOf } from "./typeface.js";
import { inPageSpace } from "./visibility.js";

/** Of a page's area. */
const SCAN_COVERAGE = 0.5;
const LEGIBLE_PICTURE = 0.08;
/** Scanners and archives stamp real text this close to the edge, as a share of the page. */
const STAMP_MARGIN = 0.1;
const FEW_LETTERS = 12;
/** A few words that were turned into outlines have this many sides and curves. */
const OUTLINED_SIDES = 200;
const GARBLED_SHARE = 0.3;

export const countLetters = (characters: readonly Character[]) =>
  characters.filter(({ text }) => /\p{L}/u.test(text)).length;

function pictureCoverage(graphics: readonly Graphic[], page: Box): number {
  const pictures = graphics.filter(({ kind }) => kind === "image");
  return pictures.reduce((sum, { box }) => sum + areaOf(box), 0) / areaOf(page);
}

/** Whether a page's pictures may hold words. Icons, logos in the margin and grounds of real text count only by their area in all. */
export function hasLegiblePictures(
  visible: readonly Character[],
  graphics: readonly Graphic[],
  page: Box,
): boolean {
  const body = grow(page, 0, -STAMP_MARGIN * heightOf(page));
  const isLegible = ({ kind, box }: Graphic) =>
    kind === "image" &&
    !isIcon({ width: widthOf(box), height: heightOf(box) }) &&
    holdsCentre(body, box) &&
    !visible.some((character) => holdsCentre(box, inPageSpace(character, character.angle)));
  return pictureCoverage(graphics, page) > LEGIBLE_PICTURE || graphics.some(isLegible);
}

/** Whether a page's words are in a picture or in outlines, rather than in its visible text. */
export function isScan(
  { visible, hidden }: Record<"visible" | "hidden", readonly Character[]>,
  graphics: readonly Graphic[],
  page: Box,
): boolean {
  const coverage = pictureCoverage(graphics, page);
  const typed = countLetters(visible);
  if (coverage > LEGIBLE_PICTURE && countLetters(hidden) > Math.max(typed * 2, FEW_LETTERS)) return true;
  if (typed === 0) {
    return (
      coverage > LEGIBLE_PICTURE ||
      graphics.reduce((sum, { parts }) => sum + parts.length, 0) > OUTLINED_SIDES
    );
  }
  const body = grow(page, -widthOf(page) * STAMP_MARGIN, -heightOf(page) * STAMP_MARGIN);
  const inBody = visible.filter((character) => holdsCentre(body, inPageSpace(character, character.angle)));
  return coverage > SCAN_COVERAGE && countLetters(inBody) < FEW_LETTERS;
}

/** Glyphs of a text font for which the file gives no character. */
export function unreadableIn(characters: readonly Character[]): Character[] {
  return characters.filter(
    ({ text, symbol, source }) => symbol && /^\p{Co}*$/u.test(text) && !typefaceOf(source.font).symbolic,
  );
}

/** Whether the text that a page claims to hold is not what it shows. */
export function isGarbled(characters: readonly Character[], passages: readonly Passage[]): boolean {
  const unreadable = unreadableIn(characters).length;
  if (unreadable >= FEW_LETTERS && unreadable > characters.length * GARBLED_SHARE) return true;
  const plain = characters.filter(({ symbol, kept }) => !symbol && !kept);
  const prose = passages.filter(isBodyText).map(({ text }) => text);
  return isGarbage({ all: plain.map(({ text }) => text).join(""), prose: prose.join(" ") });
}
