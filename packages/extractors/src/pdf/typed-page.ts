import { groupBy, PDF_ASCENT, PDF_DESCENT, type PdfBox } from "@isoglot/model";
import type { Graphic } from "@isoglot/platform/pdf/content";
import { heightOf, transformBox, union, widthOf } from "@isoglot/platform/pdf/geometry";
import { BoxIndex } from "../page/box-index.js";
import { commonest, median, shareOf } from "../page/statistics.js";
import { type Annotations, attachLinks } from "./annotations.js";
import type { Furniture } from "./arrange.js";
import { type Character, foldCharacters, intoAngle } from "./characters.js";
import { type Line, toLines } from "./lines.js";
import { findParagraphs } from "./paragraphs.js";
import { bareFrame, type Passage } from "./passage.js";
import { endsWithDrawnSpace, type PieceContext, toCutting, toPieces, toRanges } from "./pieces.js";
import { type ClaimedRules, claimRules } from "./rules.js";
import { findRuns } from "./runs.js";
import { visibleGraphics } from "./visibility.js";

export interface TypedPage {
  index: number;
  box: PdfBox;
  characters: Character[];
  graphics: Graphic[];
  annotations: Annotations;
}

const THICKEST_RULE = 3;
/** A path of more sides is a drawing, and text keeps clear of the whole of it. */
const MOST_SIDES = 2000;

function edgesOf(box: PdfBox): PdfBox[] {
  return [
    { ...box, right: box.left },
    { ...box, left: box.right },
    { ...box, bottom: box.top },
    { ...box, top: box.bottom },
  ];
}

function wallsOf({ box, parts }: Graphic): PdfBox[] {
  if (Math.min(widthOf(box), heightOf(box)) < THICKEST_RULE) return [box];
  return parts.length === 0 || parts.length > MOST_SIDES ? edgesOf(box) : parts;
}

/** A typewritten letter is set in the same fonts as a program, but is made of plain words. */
function isTypewritten(characters: readonly Character[]): boolean {
  if (shareOf(characters, ({ family }) => family === "mono") < 0.8) return false;
  return shareOf(characters, ({ text }) => /[{}[\]<>=;_\\|]/.test(text)) < 0.012;
}

function toPassage(lines: Line[], context: PieceContext, rules: ClaimedRules): Passage {
  const [first, last] = [lines[0] as Line, lines.at(-1) as Line];
  const all = lines.flatMap(({ characters, marker = [], leader = [] }) => [
    ...marker,
    ...characters,
    ...leader,
  ]);
  const { size } = commonest(lines, (line) => line.size.toFixed(1)) ?? first;
  const pitches = lines.slice(1).map((line, row) => line.baseline - (lines[row] as Line).baseline);
  const frame = bareFrame({
    angle: all[0]?.angle ?? 0,
    box: union([
      ...lines,
      { ...first, top: first.baseline - size * PDF_ASCENT },
      { ...last, bottom: last.baseline + size * PDF_DESCENT },
    ]),
    baseline: first.baseline,
    lines: lines.length,
    leading: pitches.length > 0 ? median(pitches) : undefined,
    rightToLeft: shareOf(lines, ({ rightToLeft }) => rightToLeft) >= 0.5,
  });
  frame.glyphs = toRanges(all.flatMap(({ glyphs, shadows }) => [...glyphs, ...shadows]));
  frame.graphics = [
    ...lines.flatMap((line) => rules.decorations.get(line) ?? []),
    ...all.flatMap((each) => rules.inFormula.get(each) ?? []),
  ].map(({ index }) => index);
  if (first.marker) frame.marker = toCutting(first.marker, first, context);
  if (last.leader) {
    const [before, dot] = last.leader.slice(-2) as [Character, Character];
    frame.leader = { dot: toCutting([dot], last, context), pitch: Math.abs(dot.left - before.left) };
  }
  const pieces = toPieces(lines, context);
  const text = pieces.map((piece) => ("text" in piece ? piece.text : "\ufffc")).join("");
  const boxes = lines.map((line) => union([line]));
  return { page: context.page, frame, pieces, text, lines: boxes, size, pinned: frame.leader !== undefined };
}

/** The paragraphs of a page that holds real text, in the order in which it draws them. */
export function readTypedPage(page: TypedPage): { passages: Passage[]; furniture: Furniture } {
  const { index, graphics, annotations } = page;
  const characters = foldCharacters(page.characters);
  const monoIsCode = !isTypewritten(characters);
  const shown = visibleGraphics(graphics);
  const rules: ClaimedRules = { inFormula: new Map(), decorations: new Map() };
  const claimed = new Set<Graphic | undefined>();
  const paragraphs: Line[][] = [];
  for (const [angle, group] of groupBy(characters, (character) => character.angle)) {
    const turn = (box: PdfBox) => transformBox(intoAngle(angle), box);
    const walls = () =>
      new BoxIndex(
        angle % 90
          ? []
          : [
              ...shown.filter((graphic) => !claimed.has(graphic)).flatMap(wallsOf),
              ...annotations.obstacles.flatMap(edgesOf),
            ].map(turn),
      );
    const lines = findRuns(group, walls()).flatMap((run) => toLines(run, monoIsCode));
    const thin = graphics.flatMap(({ box, movable }, at) =>
      movable && heightOf(turn(box)) < THICKEST_RULE ? [{ ...turn(box), index: at }] : [],
    );
    const found = claimRules(lines, new BoxIndex(thin));
    for (const [character, own] of found.inFormula) rules.inFormula.set(character, own);
    for (const [line, own] of found.decorations) rules.decorations.set(line, own);
    for (const rule of [...found.inFormula.values(), ...found.decorations.values()].flat())
      claimed.add(graphics[rule.index]);
    for (const paragraph of findParagraphs(lines, walls())) paragraphs.push(paragraph);
  }

  const hasWords = (lines: Line[]) => lines.some((line) => line.hasWords);
  const orderOf = (lines: Line[]) => lines[0]?.characters[0]?.glyphs[0] ?? 0;
  const owners = new Map<Character, Line[] | undefined>(
    characters.map((character) => [character, undefined]),
  );
  for (const lines of paragraphs)
    for (const line of lines)
      for (const character of [...(line.marker ?? []), ...line.characters]) owners.set(character, lines);
  const pinned = attachLinks(annotations.links, owners);
  const compounds = new Set(
    paragraphs
      .flat()
      .flatMap(({ text }) => (text.includes("-") && text.toLowerCase().match(/\p{L}+-\p{L}+/gu)) || []),
  );
  const drawsLastSpaces =
    shareOf(
      paragraphs.flatMap((lines) => lines.slice(0, -1)),
      endsWithDrawnSpace,
    ) > 0.15;
  const context = {
    page: index,
    links: annotations.links,
    formulaRules: rules.inFormula,
    compounds,
    drawsLastSpaces,
  };
  const passages = paragraphs
    .filter(hasWords)
    .sort((a, b) => orderOf(a) - orderOf(b))
    .map((lines) => {
      const passage = toPassage(lines, context, rules);
      return { ...passage, pinned: passage.pinned || pinned.has(lines) };
    });
  const keptLines = paragraphs
    .flatMap((lines) => (hasWords(lines) ? [] : lines))
    .map((line) => ({
      angle: line.characters[0]?.angle ?? 0,
      box: union([line, ...(line.marker ?? []), ...(line.leader ?? [])]),
    }));
  const standing = shown.filter((graphic) => !claimed.has(graphic));
  const pictures = [
    ...standing.filter(({ kind }) => kind === "image").map(({ box }) => box),
    ...annotations.obstacles,
  ];
  return { passages, furniture: { page: page.box, walls: standing.flatMap(wallsOf), pictures, keptLines } };
}
