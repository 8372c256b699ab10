// Running text may take any height, but a drawing does not move with it, and an only page ends. Both are only reported.
import {
  type Block,
  type Fit,
  type FixedDrawing,
  type FrameBox,
  type Passage,
  segmentsOfParagraph,
  sharedArea,
} from "@isoglot/model";
import type { Texts } from "./line-up-rows.js";
import { frameMeasurer, type TextOf } from "./measure-frame.js";

/** In points: text that has moved by less than a small line is where it was. */
const UNSEEN_SHIFT = 9;
/** In square points: an overlap of about two letters is within the error of the measure. */
const UNSEEN_OVERLAP = 120;
/** Heights are estimates, so a page is surely not full below the first share, and surely passed above the second. */
const FULL_PAGE = { least: 0.9, most: 1.15 };

/** Where a block stands, from the top of its passage, and where its letters are, from its own top. */
interface Placed {
  top: number;
  bottom: number;
  lines: FrameBox[];
}

function placeBlocks(blocks: Block[], textOf: TextOf): Placed[] {
  let bottom = 0;
  return blocks.map(({ place, cells, leastHeight }) => {
    const surroundings = { anchor: 0, neighbours: [] };
    const { height, lines = [] } = frameMeasurer(
      { place, cells, rows: [leastHeight], stops: [], dialect: "word", surroundings },
      textOf,
    )(1, 1);
    const top = bottom;
    bottom += height;
    // The lines of cells and columns are measured each from its own corner, so their whole block stands for them.
    const isPlain = cells.length === 1 && cells[0]?.columns === 1;
    const width = cells.reduce((all, cell) => all + cell.width * cell.columns, 0);
    return { top, bottom, lines: isPlain ? lines : [{ left: 0, top: 0, width, height }] };
  });
}

const segmentsOf = ({ cells }: Block) =>
  cells.flatMap(({ paragraphs }) => paragraphs.flatMap(segmentsOfParagraph));

/** How far below a drawing's top a block starts, and how much of its text the drawing covers. */
function against(drawing: FixedDrawing, placed: Placed[], index: number) {
  const { top = 0, lines = [] } = placed[index] ?? {};
  const below = top - drawing.top - (drawing.isOnPage ? 0 : (placed[drawing.block]?.top ?? 0));
  const box = { ...drawing, top: -below };
  const covered = lines.reduce((all, line) => all + sharedArea(line, box), 0);
  const ink = lines.reduce((all, { width, height }) => all + width * height, 0);
  return { below, covered, isInside: covered >= ink - UNSEEN_OVERLAP };
}

/** The index of the first block whose words have moved under a drawing, or off it. */
function movedAgainst(drawing: FixedDrawing, passage: Passage, before: Placed[], after: Placed[]): number {
  const { blocks, startsPage, pageHeight } = passage;
  const [was = 0, is = 0] = [before, after].map((placed) => placed[drawing.block]?.top);
  // Past the first page it is not known where pages end, so any text that came before may now be on the drawing's.
  if (drawing.isOnPage && (!startsPage || Math.max(was, is) > pageHeight * FULL_PAGE.least))
    return Math.abs(is - was) < UNSEEN_SHIFT
      ? -1
      : blocks.findLastIndex((block, index) => index <= drawing.block && segmentsOf(block).length > 0);
  return blocks.findIndex((block, index) => {
    const [old, now] = [against(drawing, before, index), against(drawing, after, index)];
    if (Math.max(old.covered, now.covered) < UNSEEN_OVERLAP || segmentsOf(block).length === 0) return false;
    if (drawing.isPanel && old.isInside && old.covered > 0 && now.isInside) return false;
    if (Math.abs(now.below - old.below) >= UNSEEN_SHIFT) return true;
    // A paragraph is fitted to the drawings that float over it from its own place.
    if (index === drawing.block && !drawing.isOnPage && !drawing.isBehind) return false;
    return old.covered < UNSEEN_OVERLAP || (drawing.isPanel && old.isInside);
  });
}

/** The index of the block that passes the end of a page which held all of the source. */
function spilled({ blocks, pageHeight }: Passage, before: Placed[], after: Placed[]): number {
  const last = blocks.findLastIndex((block) => segmentsOf(block).length > 0);
  const [was = 0, is = 0] = [before[last]?.bottom, after[last]?.bottom];
  if (was > pageHeight * FULL_PAGE.most || is - was < UNSEEN_SHIFT) return -1;
  const end = Math.max(pageHeight, was);
  return blocks.findIndex(
    (block, index) => (after[index]?.bottom ?? 0) > end && segmentsOf(block).length > 0,
  );
}

export function measurePassage(passage: Passage, number: number, { source, translation }: Texts): Fit[] {
  const { blocks, drawings, isOnlyPage } = passage;
  const [before, after] = [placeBlocks(blocks, source), placeBlocks(blocks, translation)];
  const moved = new Set(drawings.map((drawing) => movedAgainst(drawing, passage, before, after)));
  const report = (index: number, kind: string, fault: string): Fit[] => {
    const block = blocks[index];
    if (!block) return [];
    const box = `passage ${number} ${kind} ${index}`;
    return [{ box, segments: segmentsOf(block), place: block.place, scale: 1, fits: false, fault }];
  };
  return [
    ...[...moved].flatMap((index) =>
      report(index, "drawing", "has probably moved under or off a drawing that keeps its place"),
    ),
    ...(isOnlyPage
      ? report(
          spilled(passage, before, after),
          "page",
          "probably runs on to a second page, where the source had one",
        )
      : []),
  ];
}
