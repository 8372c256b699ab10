import type { PdfCutting, PdfLink, PdfStyle } from "@isoglot/model";
import { centreX, union, widthOf } from "@isoglot/page/geometry";
import { jointOf } from "@isoglot/text";
import type { Link } from "./annotations.js";
import type { Character } from "./characters.js";
import { isScript } from "./formulas.js";
import type { Line } from "./lines.js";
import { textOf } from "./markers.js";
import type { Piece } from "./passage.js";
import type { Rule } from "./rules.js";

export interface PieceContext {
  page: number;
  links: readonly Link[];
  formulaRules: Map<Character, Rule[]>;
  /** The words that the page writes with a hyphen in the middle of a line, in lower case. */
  compounds: ReadonlySet<string>;
  /** The page draws the space that ends a line, so a line without one ends inside a word. */
  drawsLastSpaces: boolean;
}

/** TeX breaks a formula after these, and so do we once a part is this many ems wide. */
const RELATION = /^[=<>≤≥⊆⊂⊇∈→⇒⇔∪∩+,]$/;
const WIDEST_PART = 6;

/** Sorted numbers as pairs of a first and the one after the last. */
export function toRanges(numbers: readonly number[]): number[] {
  const ranges: number[] = [];
  for (const number of numbers.toSorted((a, b) => a - b)) {
    if (ranges.at(-1) === number) ranges[ranges.length - 1] = number + 1;
    else ranges.push(number, number + 1);
  }
  return ranges;
}

export function toCutting(
  characters: Character[],
  { baseline }: Line,
  { page, formulaRules }: PieceContext,
): PdfCutting {
  const rules = characters.flatMap((character) => formulaRules.get(character) ?? []);
  const glyphs = toRanges(characters.flatMap((character) => character.glyphs));
  return {
    page,
    glyphs,
    graphics: rules.map(({ index }) => index),
    text: textOf(characters),
    box: union([...characters.map((each) => ({ ...each, right: each.right + each.overhang })), ...rules]),
    baseline,
  };
}

export const endsWithDrawnSpace = ({ characters }: Line) => characters.at(-1)?.spaceFollows === true;

/** Korean has word spaces, yet may break a line between any two syllables. */
export const endsInKoreanWord = (line: Line, { drawsLastSpaces }: PieceContext) =>
  drawsLastSpaces && !endsWithDrawnSpace(line) && /\p{sc=Hangul}$/u.test(line.text);
export const opensInKorean = ({ text }: { text: string }) => /^\p{sc=Hangul}/u.test(text);

/** A link that was cut by the end of a line is two annotations; both go with its words. */
function linkGroups(
  lines: readonly Line[],
  { links, page }: PieceContext,
): Map<number | undefined, PdfLink[]> {
  const groups = new Map<number | undefined, PdfLink[]>();
  const targetOf = (link: number | undefined) => links.find(({ index }) => index === link)?.target;
  let previous: number | undefined;
  for (const { link } of lines.flatMap(({ characters }) => characters)) {
    if (link !== undefined && !groups.has(link)) {
      const group = (targetOf(previous) === targetOf(link) && groups.get(previous)) || [];
      group.push({ page, index: link });
      groups.set(link, group);
    }
    previous = link;
  }
  return groups;
}

function styleOf(character: Character, line: Line, links: PdfLink[] | undefined): PdfStyle {
  const { family, bold, italic, paint } = character;
  const script = isScript(character, line);
  // Small capitals and the fonts of other scripts differ a little in size without meaning anything by it.
  const isRunIn = bold && character.source.font !== line.font && /\p{Lu}|:/u.test(character.text);
  const ownSize = script || Math.abs(Math.log(character.size / line.size)) > (isRunIn ? 0.15 : 0.3);
  return {
    family,
    size: Math.round((ownSize ? character.size : line.size) * 10) / 10,
    paint,
    bold: bold || undefined,
    italic: italic || undefined,
    rise: script ? Math.round(line.baseline - character.baseline) : undefined,
    smallCaps: character.smallCaps || undefined,
    highlight: character.highlight,
    line: character.line,
    links,
  };
}

function startsPart(character: Character, part: Character[], { formulaRules }: PieceContext): boolean {
  const last = part.at(-1);
  if (!last || !character.spaced || widthOf(union(part)) < character.size * WIDEST_PART) return false;
  // The bar of a root or a fraction moves in one piece with all that it spans.
  const rules = part.flatMap((each) => formulaRules.get(each) ?? []);
  if (rules.some(({ right }) => right > centreX(character))) return false;
  return character.family === "mono" || (RELATION.test(last.text) && last.size >= character.size);
}

function sameLook(a: Character, b: Character): boolean {
  return (
    a.size === b.size &&
    a.baseline === b.baseline &&
    a.source.font === b.source.font &&
    a.paint === b.paint &&
    a.smallCaps === b.smallCaps &&
    a.highlight === b.highlight &&
    a.link === b.link &&
    a.line === b.line
  );
}

/** A paragraph's words with their styles, and the cuttings among them, in the order of reading. */
export function toPieces(lines: readonly Line[], context: PieceContext): Piece[] {
  const pieces: Piece[] = [];
  const links = linkGroups(lines, context);
  for (const [row, line] of lines.entries()) {
    const { characters } = line;
    const previous = lines[row - 1];
    const joint =
      !previous || (endsInKoreanWord(previous, context) && opensInKorean(line))
        ? "none"
        : jointOf(previous.text, line.text, context.compounds);
    const ending = pieces.at(-1);
    if (joint === "mend" && ending && "text" in ending) ending.text = ending.text.slice(0, -1);

    for (let at = 0; at < characters.length; ) {
      const first = characters[at] as Character;
      const stretch = [first];
      for (let next = characters[++at]; next && next.kept === first.kept; next = characters[++at]) {
        if (
          first.kept ? next.link !== first.link || startsPart(next, stretch, context) : !sameLook(next, first)
        )
          break;
        stretch.push(next);
      }
      const spaced = first === characters[0] ? joint === "space" : first.spaced;
      const last = pieces.at(-1);
      const group = links.get(first.link);
      if (first.kept && spaced && last && "parts" in last && last.links === group) {
        last.parts.push(toCutting(stretch, line, context));
        continue;
      }
      const style = styleOf(first, line, group);
      if (spaced) pieces.push({ text: " ", style });
      if (first.kept) pieces.push({ parts: [toCutting(stretch, line, context)], links: group });
      else pieces.push({ text: textOf(stretch), style });
    }
  }
  return pieces;
}
