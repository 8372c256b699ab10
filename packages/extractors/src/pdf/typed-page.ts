import { type Box, groupBy, PDF_ASCENT, PDF_DESCENT } from "@isoglot/model";
import {
  type Answers,
  type Doubt,
  findBlocks,
  findCompounds,
  type PageBlock,
  type PageLine,
  type WrapSpaces,
} from "@isoglot/page/blocks";
import {
  areaOf,
  BoxIndex,
  commonest,
  edgesOf,
  heightOf,
  median,
  shareOf,
  transformBox,
  union,
} from "@isoglot/page/geometry";
import type { Graphic } from "@isoglot/page/pdf";
import { type Annotations, attachLinks } from "./annotations.js";
import type { Furniture } from "./arrange.js";
import { labelCells } from "./cell-labels.js";
import { type Character, foldCharacters, intoAngle } from "./characters.js";
import { markHeavier } from "./emphasis.js";
import { type Structure, structureOf, withEvidence } from "./evidence.js";
import { type Line, toPageLines } from "./lines.js";
import { claimBullet, claimHighlights, type Shape } from "./ornaments.js";
import { bareFrame, type Passage } from "./passage.js";
import {
  endsInKoreanWord,
  endsWithDrawnSpace,
  type PieceContext,
  toCutting,
  toPieces,
  toRanges,
} from "./pieces.js";
import { type ClaimedRules, claimRules } from "./rules.js";
import { findRuns } from "./runs.js";
import { mergeShadings } from "./shadings.js";
import { isTypewritten } from "./typewriting.js";
import { visibleGraphics } from "./visibility.js";
import { THICKEST_RULE, wallsInLine, wallsOf } from "./walls.js";

export interface TypedPage {
  index: number;
  box: Box;
  characters: Character[];
  graphics: Graphic[];
  annotations: Annotations;
  structure: Structure;
  wrapSpaces?: WrapSpaces;
  answers?: Answers;
}

export interface TypedReading {
  passages: Passage[];
  furniture: Furniture;
  doubts: Doubt[];
}

type Block = PageBlock<Line & PageLine>;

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
  else if (first.bullet) {
    const graphics = first.bullet.map(({ index }) => index);
    frame.marker = {
      page: context.page,
      glyphs: [],
      graphics,
      text: "",
      box: union(first.bullet),
      baseline: first.baseline,
    };
  }
  if (last.leader) {
    const [before, dot] = last.leader.slice(-2) as [Character, Character];
    frame.leader = { dot: toCutting([dot], last, context), pitch: Math.abs(dot.left - before.left) };
  }
  const pieces = toPieces(lines, context);
  const text = pieces.map((piece) => ("text" in piece ? piece.text : "\ufffc")).join("");
  const boxes = lines.map((line) => union([line]));
  return {
    page: context.page,
    frame,
    pieces,
    text,
    lines: boxes,
    size,
    endsInWord: endsInKoreanWord(last, context),
    pinned: frame.leader !== undefined,
  };
}

function toShape({ kind, parts, state }: Graphic, box: Box, index: number): Shape {
  const isRectangle =
    kind === "fill" && parts.length <= 5 && parts.every((side) => areaOf(side) === 0) && !state.fill.pattern;
  return { ...box, index, fill: isRectangle ? state.fill : undefined };
}

/** Finds the lines at each angle, with the rules that belong to them, and has the page model group them. */
function readBlocks(page: TypedPage, characters: Character[], shown: Graphic[]) {
  const { graphics, annotations, structure, wrapSpaces, answers } = page;
  const monoIsCode = !isTypewritten(characters);
  const rules: ClaimedRules = { inFormula: new Map(), decorations: new Map() };
  const claimed = new Set<Graphic | undefined>();
  const standing = () => shown.filter((graphic) => !claimed.has(graphic));
  const isShown = new Set<Graphic | undefined>(shown);
  const byAngle: Block[][] = [];
  for (const [angle, group] of groupBy(characters, (character) => character.angle)) {
    const turn = (box: Box) => transformBox(intoAngle(angle), box);
    const walls = () =>
      angle % 90
        ? wallsInLine(
            standing().flatMap(({ slants }) => slants),
            angle,
          )
        : [...wallsOf(standing()), ...annotations.obstacles.flatMap(edgesOf)].map(turn);
    const shapes = graphics.flatMap((graphic, index) =>
      graphic.movable ? toShape(graphic, turn(graphic.box), index) : [],
    );
    const seen = angle % 90 ? [] : shapes.filter(({ index }) => isShown.has(graphics[index]));
    // The edges of a highlight would otherwise cut its line.
    const highlights = groupBy(claimHighlights(group, seen), ([, character]) => character);
    for (const [{ index }] of [...highlights.values()].flat()) claimed.add(graphics[index]);
    const lines = toPageLines(findRuns(group, new BoxIndex(walls())), monoIsCode);
    const found = claimRules(lines, new BoxIndex(shapes.filter((shape) => heightOf(shape) < THICKEST_RULE)));
    const marks = new BoxIndex(seen);
    for (const line of lines) {
      const bullet = line.hasWords ? claimBullet(line, marks) : [];
      if (bullet.length > 0) line.bullet = bullet;
      const behind = line.characters
        .flatMap((character) => highlights.get(character) ?? [])
        .map(([shape]) => shape);
      found.decorations.set(line, [...(found.decorations.get(line) ?? []), ...behind, ...bullet]);
    }
    for (const [character, own] of found.inFormula) rules.inFormula.set(character, own);
    for (const [line, own] of found.decorations) rules.decorations.set(line, own);
    for (const rule of [...found.inFormula.values(), ...found.decorations.values()].flat())
      claimed.add(graphics[rule.index]);
    const evidence = lines.map((line) => withEvidence(line, structure));
    byAngle.push(
      findBlocks({
        lines: evidence,
        walls: walls(),
        estimated: false,
        page: turn(page.box),
        wrapSpaces,
        answers,
      }),
    );
  }
  return {
    blocks: byAngle.flat(),
    labels: new Map(byAngle.flatMap(labelCells)),
    rules,
    standing: standing(),
  };
}

/** The paragraphs of a page that holds real text, in the order of reading. */
export function readTypedPage(page: TypedPage): TypedReading {
  const { index, graphics, annotations } = page;
  const characters = foldCharacters(page.characters);
  markHeavier(characters);
  for (const character of page.structure.size > 0 ? characters : []) {
    const block = structureOf(character, page.structure);
    if (block?.kind === "cell") character.cell = block.id;
  }
  const { blocks, labels, rules, standing } = readBlocks(
    page,
    characters,
    visibleGraphics(mergeShadings(graphics)),
  );
  const paragraphs: Line[][] = blocks.map(({ lines }) => lines);
  const hasWords = (lines: Line[]) => lines.some((line) => line.hasWords);
  const owners = new Map<Character, Line[] | undefined>(
    characters.map((character) => [character, undefined]),
  );
  for (const lines of paragraphs)
    for (const line of lines)
      for (const character of [...(line.marker ?? []), ...line.characters]) owners.set(character, lines);
  const pinned = attachLinks(annotations.links, owners);
  const compounds = findCompounds(paragraphs.flat().map(({ text }) => text));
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
  const passages = blocks
    .filter(({ lines }) => hasWords(lines))
    .map((block) => {
      const { lines, kind } = block;
      const { spaceFollows, stretched } = lines.at(-1) as PageLine;
      const passage = toPassage(lines, context, rules);
      return {
        ...passage,
        kind,
        labels: labels.get(block),
        endsInWrap: stretched || (page.wrapSpaces && spaceFollows),
        pinned: passage.pinned || pinned.has(lines),
      };
    });
  const keptLines = paragraphs
    .flatMap((lines) => (hasWords(lines) ? [] : lines))
    .map((line) => ({
      angle: line.characters[0]?.angle ?? 0,
      box: union([line, ...(line.marker ?? []), ...(line.leader ?? [])]),
    }));
  const pictures = [
    ...standing.filter(({ kind }) => kind === "image").map(({ box }) => box),
    ...annotations.obstacles,
  ];
  const slants = standing.flatMap((graphic) => graphic.slants);
  const furniture = { page: page.box, walls: wallsOf(standing), slants, pictures, keptLines };
  return { passages, furniture, doubts: blocks.flatMap(({ doubt }) => doubt ?? []) };
}
