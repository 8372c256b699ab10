// Columns that are made with tabs. A label that passes a stop sends what follows it to the next one.
import {
  type FrameCell,
  type FrameParagraph,
  isFigure,
  segmentsOfParagraph,
  shownTexts,
  type TabStop,
} from "@isoglot/model";
import { plainText, splitTexts, type Texts } from "./line-up-rows.js";
import { type TextOf, widthOfTexts } from "./measure-frame.js";

/** A translation may run this much wider in its real font. */
const CAUTION = 1.03;
/** In points: the least room between two columns, and between the stops that a row of tabs passes on its way. */
const GAP = 6;
const STEP = 1;
/** Words in the last column may wrap, if it starts before this share of the line. */
const LATEST_START = 0.8;

/** The text after one or more tabs. The first of a line comes after none. */
interface Piece {
  tabs: number;
  text: string;
  width: number;
}

interface Placed {
  stop: TabStop;
  left: number;
  right: number;
}

interface Line {
  paragraph: FrameParagraph;
  start: number;
  pieces: Piece[];
  /** Where its pieces stood in the source. */
  original: Placed[];
}

function piecesOf(paragraph: FrameParagraph, textOf: TextOf, scale: number): Piece[][] {
  return splitTexts(shownTexts(paragraph, textOf), "\n").map((line) => {
    const pieces: Piece[] = [];
    for (const [index, texts] of splitTexts(line, "\t").entries()) {
      const passed = index > 1 && !pieces.at(-1)?.text ? pieces.pop() : undefined;
      const tabs = Math.min(index, 1) + (passed?.tabs ?? 0);
      pieces.push({ tabs, text: plainText(texts), width: widthOfTexts(texts) * scale });
    }
    // Tabs with nothing after them show only where they draw a line.
    const draws = paragraph.tabs?.stops.some(({ leader }) => leader);
    return pieces.length > 1 && !pieces.at(-1)?.text && !draws ? pieces.slice(0, -1) : pieces;
  });
}

function nextStop(x: number, { tabs, startMargin = 0 }: FrameParagraph, stops: TabStop[]): TabStop {
  const interval = tabs?.interval || 36;
  const own = stops.find(({ position }) => position > x + 0.01);
  // A hanging indent is a stop too.
  if (x < startMargin && (own?.position ?? startMargin) >= startMargin && own?.position !== startMargin)
    return { position: startMargin, align: 0 };
  return own ?? { position: (Math.floor(x / interval + 1e-6) + 1) * interval, align: 0 };
}

function place({ paragraph, start, pieces }: Omit<Line, "original">, stops: TabStop[]): Placed[] {
  let x = start;
  return pieces.map(({ tabs, width }) => {
    let stop: TabStop = { position: x, align: 0 };
    for (let tab = 0; tab < tabs; tab++) {
      if (tab > 0) x = stop.position;
      stop = nextStop(x, paragraph, stops);
    }
    const left = Math.max(x, stop.position - width * stop.align);
    x = left + width;
    return { stop, left, right: x };
  });
}

function linesOf(paragraph: FrameParagraph, edge: number, texts: Texts, scales: [number, number]): Line[] {
  const { startMargin = 0, firstIndent, tabs } = paragraph;
  const after = piecesOf(paragraph, texts.translation, scales[1]);
  return piecesOf(paragraph, texts.source, scales[0]).flatMap((source, index) => {
    const start = startMargin + (index === 0 ? firstIndent : 0);
    const original = place({ paragraph, start, pieces: source }, tabs?.stops ?? []);
    const pieces = (after[index] ?? []).map((piece, at) =>
      piece.text === source[at]?.text ? piece : { ...piece, width: piece.width * CAUTION },
    );
    // Tabs inside running text make no columns.
    const isTable =
      source.length > 1 && pieces.length === source.length && (original.at(-1)?.left ?? 0) < edge;
    return isTable ? [{ paragraph, start, pieces, original }] : [];
  });
}

/** A title with a number at the far edge may wrap: the number stays at that edge, on its last line. */
const wrapsWell = ({ pieces, original }: Line, edge: number) =>
  pieces.length === 2 &&
  pieces[1]?.tabs === 1 &&
  original[1]?.stop.align === 1 &&
  original[1].right > edge * LATEST_START;

function staysOnLine({ paragraph, pieces, original }: Line, placed: Placed[], edge: number): boolean {
  const [last, before] = [placed.at(-1), original.at(-1)];
  if (!last || !before || last.right <= Math.max(edge, before.right) + 1) return true;
  const isWords = last.stop.align === 0 && !isFigure(pieces.at(-1)?.text ?? "");
  // The third of three headings would wrap to under the first, unless an indent hangs at its column.
  const isOneOfMany = pieces.filter(({ text }) => /\p{L}{2}/u.test(text)).length > 2 && before.right <= edge;
  if (isOneOfMany && before.left - (paragraph.startMargin ?? 0) > GAP) return false;
  return isWords && last.left <= Math.max(edge * LATEST_START, before.left);
}

/** Whether each piece comes to its column, and touches no other. */
function linesUp(
  line: Line,
  stops: TabStop[],
  edge: number,
  moved = (position: number) => position,
): boolean {
  const placed = place(line, stops);
  const isInPlace = placed.every(({ stop, left }, index) => {
    const before = line.original[index];
    const touches = (all: Placed[], from: number) => from <= (all[index - 1]?.right ?? -1);
    if (index === 0 || !before) return true;
    const isApart = !touches(placed, left) || touches(line.original, before.left);
    return isApart && Math.abs(stop.position - moved(before.stop.position)) < 0.01;
  });
  return isInPlace && staysOnLine(line, placed, edge);
}

/** Where each column must stand so that every line's text before it has ended. */
function moveColumns(lines: Line[]): Map<number, number> {
  const columns = new Set(
    lines.flatMap(({ original }) => original.slice(1).map(({ stop }) => stop.position)),
  );
  const moved = new Map<number, number>();
  for (const column of [...columns].sort((a, b) => a - b)) {
    let least = column;
    for (const { start, pieces, original } of lines) {
      const index = original.findIndex(({ stop }, at) => at > 0 && stop.position === column);
      const [piece, previous, own, before] = [
        pieces[index],
        pieces[index - 1],
        original[index],
        original[index - 1],
      ];
      if (!piece || !previous || !own || !before || !previous.text) continue;
      const from = index === 1 ? start : (moved.get(before.stop.position) ?? before.stop.position);
      const end = from + previous.width * (1 - before.stop.align);
      least = Math.max(least, end + GAP + piece.tabs * STEP + piece.width * own.stop.align);
    }
    moved.set(column, Math.max(column, Math.floor(least)));
  }
  return moved;
}

/** A stop for each tab, so that none of the usual ones catches it first. */
function stopsOf(lines: Line[], moved: Map<number, number>): TabStop[] {
  const stops = lines.flatMap(({ pieces, original }) =>
    original.slice(1).flatMap(({ stop }, index) => {
      const { tabs = 1, width = 0 } = pieces[index + 1] ?? {};
      const position = moved.get(stop.position) ?? stop.position;
      const left = position - width * stop.align;
      const passed = Array.from({ length: tabs - 1 }, (_, step) => ({
        position: left - (step + 1) * STEP,
        align: 0,
      }));
      return [...passed, { ...stop, position }];
    }),
  );
  return [...new Map(stops.map((stop) => [stop.position, stop])).values()].sort(
    (a, b) => a.position - b.position,
  );
}

/** Each run of paragraphs with tabs, which empty ones do not interrupt. */
function blocksOf({ paragraphs }: FrameCell, source: TextOf): FrameParagraph[][] {
  const blocks: FrameParagraph[][] = [[]];
  for (const paragraph of paragraphs) {
    if (paragraph.tabs) blocks.at(-1)?.push(paragraph);
    else if (plainText(shownTexts(paragraph, source))) blocks.push([]);
  }
  return blocks.filter((block) => block.length > 0);
}

/**
 * Sets new stops where a cell's columns no longer line up, and says whether they then do. `scales` are those
 * of the source and of the translation.
 */
export function moveTabs(
  cell: FrameCell,
  texts: Texts,
  scales: [number, number],
  found: Map<FrameParagraph, TabStop[]>,
): boolean {
  const edge = cell.wraps ? cell.width : Number.POSITIVE_INFINITY;
  const results = blocksOf(cell, texts.source).map((block) => {
    const isChanged = block
      .flatMap(segmentsOfParagraph)
      .some((id) => texts.translation(id) !== texts.source(id));
    if (!isChanged && scales[0] === scales[1]) return true;
    const all = block.flatMap((paragraph) => linesOf(paragraph, edge, texts, scales));
    const lines = all.filter((line) => !wrapsWell(line, edge));
    const own = ({ paragraph }: Line) => paragraph.tabs?.stops ?? [];
    // One line with no stops of its own has nothing to line up with.
    if (all.length === 1 && all.every((line) => own(line).length === 0)) return true;
    if (lines.every((line) => linesUp(line, own(line), edge))) return true;
    const moved = moveColumns(lines);
    const stops = new Map(
      block.map((paragraph) => [
        paragraph,
        stopsOf(
          lines.filter((line) => line.paragraph === paragraph),
          moved,
        ),
      ]),
    );
    const holds = lines.every((line) =>
      linesUp(line, stops.get(line.paragraph) ?? [], edge, (column) => moved.get(column) ?? column),
    );
    for (const [paragraph, set] of holds ? stops : []) if (set.length > 0) found.set(paragraph, set);
    return holds;
  });
  return results.every(Boolean);
}
