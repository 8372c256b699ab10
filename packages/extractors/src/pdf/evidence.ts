import type { PdfPaint } from "@isoglot/model";
import type { Look, PageLine, WrapSpaces } from "@isoglot/page/blocks";
import { best, commonest, median, quantile, union, widthOf } from "@isoglot/page/geometry";
import type { StructureBlock } from "@isoglot/page/pdf";
import { IDEOGRAPHIC } from "@isoglot/text";
import type { Character } from "./characters.js";
import { isScript } from "./formulas.js";
import type { Line } from "./lines.js";

export type Structure = ReadonlyMap<number, StructureBlock>;

/** Only the ratio counts. */
const [REGULAR_STEM, BOLD_STEM] = [1, 1.5];
/** No line starts with these, so they go to the next line with the letter before them. */
const CLINGS = /^[、。，．）」』】！？：；ーぁ-ぉっゃゅょァィゥェォッャュョ]/u;

/** In ems. Spaces that are widened by less were only rounded or kerned. */
const LEAST_STRETCH = 0.025;
/** Of a line's spaces: so many may be narrowed by kerning. */
const KERNED_SHARE = 0.25;

const isLetter = ({ kept, text }: Character) => !kept && /\p{L}/u.test(text);

/** Near enough to tell colours apart, in whatever space they are given. */
function levelsOf({ values }: PdfPaint): number[] {
  const [a = 0, b = a, c = a, black = 0] = values;
  return [a, b, c].map((value) => 255 * (values.length === 4 ? (1 - value) * (1 - black) : value));
}

function lookOf({ characters }: Line): Look | undefined {
  const letters = characters.filter(isLetter);
  const [first] = letters;
  if (!first) return undefined;
  const isAlike = ({ bold, italic, paint }: Character) =>
    bold === first.bold &&
    italic === first.italic &&
    (paint === first.paint || `${paint.values}` === `${first.paint.values}`);
  if (!letters.every(isAlike)) return undefined;
  return {
    weight: first.bold ? BOLD_STEM : REGULAR_STEM,
    italic: first.italic,
    color: levelsOf(first.paint),
  };
}

function openingOf({ characters }: Line): number {
  const end = characters.findIndex(
    ({ spaced, text }, index) => index > 0 && (spaced || (IDEOGRAPHIC.test(text) && !CLINGS.test(text))),
  );
  return widthOf(union(end < 0 ? characters : characters.slice(0, end)));
}

/** Whether its words stand further apart than the spaces that are drawn between them. */
function isStretched({ characters, size, rightToLeft }: Line): boolean {
  const visual = rightToLeft ? characters.toSorted((a, b) => a.left - b.left) : characters;
  const [inWords, betweenWords]: [number[], number[]] = [[], []];
  for (const [index, { left }] of visual.entries()) {
    const before = visual[index - 1];
    if (before) (before.spaceFollows ? betweenWords : inWords).push(left - before.right - before.spaceWidth);
  }
  // Letter spacing is added on both sides of a space.
  const tracking = 2 * Math.max(median(inWords), 0);
  return quantile(betweenWords, KERNED_SHARE) - tracking > size * LEAST_STRETCH;
}

export function structureOf({ source }: Character, structure: Structure): StructureBlock | undefined {
  let { marking } = source.show;
  while (marking && !marking.structure) marking = marking.parent;
  return marking?.structure && !marking.stream.form ? structure.get(marking.structure.id) : undefined;
}

function tagOf({ characters }: Line, structure: Structure): StructureBlock | undefined {
  if (structure.size === 0) return undefined;
  return commonest(
    characters.map((character) => structureOf(character, structure)),
    (block) => block,
  );
}

/** In a sentence, a raised mark clings to the word before it, and so never starts a line. */
function opensFootnote(line: Line): boolean {
  const [first] = line.characters;
  return (
    first !== undefined &&
    /^[\d*†‡]$/.test(first.text) &&
    isScript(first, line) &&
    first.baseline < line.baseline &&
    !line.characters.slice(0, 4).some(({ symbol }) => symbol)
  );
}

/** What is known of the program that wrote a file. A page of few lines cannot show its habit. */
export function wrapSpacesOf({
  creator,
  producer,
}: Record<"creator" | "producer", string>): WrapSpaces | undefined {
  if (!/^(?:LibreOffice|OpenOffice|Collabora)/.test(producer)) return undefined;
  return creator === "Impress" ? "always" : "ragged";
}

/** Adds to a line what the page model asks of it. It stays the same object, for rules are tied to it. */
export function withEvidence(line: Line, structure: Structure): Line & PageLine {
  const [first, last] = [line.characters[0], line.characters.at(-1)];
  const leftmost = line.rightToLeft ? best(line.characters, ({ left }) => -left) : first;
  return Object.assign(line, {
    opening: openingOf(line),
    wordless: !line.hasWords,
    startsItem: line.marker !== undefined || line.bullet !== undefined || opensFootnote(line),
    endsInLeader: line.leader !== undefined,
    opensWithSymbol: first?.kept,
    endsWithSymbol: last?.kept,
    spaceFollows: line.rightToLeft ? leftmost?.spacePrecedes : last?.spaceFollows,
    stretched: isStretched(line),
    openingSize: line.characters.find(isLetter)?.size,
    closingSize: line.characters.findLast(isLetter)?.size,
    look: lookOf(line),
    tag: tagOf(line, structure),
    order: first?.glyphs[0] ?? 0,
  });
}
