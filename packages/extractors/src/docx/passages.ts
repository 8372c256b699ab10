// Finds the running text whose height matters: that near a drawing which stays in its place, and an only page.
import { type Block, type FixedDrawing, groupBy, type Passage, type Range } from "@isoglot/model";
import type { Placement, Position } from "./placement.js";
import { type PageAxis, type Section, sectionAt } from "./sections.js";

/** More paragraphs or rows than a page holds. No others are kept, so a long document never stands in memory. */
const PAGE_OF_BLOCKS = 80;
/** In points: the least that a block takes, for counting those that a drawing may reach. */
const LOWEST_BLOCK = 10;
/** A drawing behind this share of the room for text, both ways, is the page's background. */
const BACKGROUND = 0.9;

/** A block that is styled only if it turns out to matter. The range is that of its element. */
export interface ReadBlock extends Range {
  /** Whether a hard page break stands before its text, and after it. */
  breaks(): { before: boolean; after: boolean };
  measured(section: Section): Block;
}

interface Numbered extends ReadBlock {
  number: number;
}

type Anchored = Omit<FixedDrawing, "block"> & { number: number };

/** From the margin. A place down from a paragraph stays measured from that. */
function startOf({ origin, offset, align = 0, length }: Position, { paper, margin, room }: PageAxis): number {
  return origin === "page" ? offset + (paper - length) * align - margin : offset + (room - length) * align;
}

/** Nothing for a background, or for what lies in the margins. */
function fixedOn(section: Section, placed: Placement, number: number): Anchored | undefined {
  const { across, down, isBehind, isPicture, isRule } = placed;
  const [left, top] = [startOf(across, section.across), startOf(down, section.down)];
  const isOnPage = down.origin !== "text";
  const isWithin = (start: number, { length }: Position, { room }: PageAxis) =>
    start < room && start + length > 0;
  if (!isWithin(left, across, section.across) || (isOnPage && !isWithin(top, down, section.down)))
    return undefined;
  const isWhole =
    across.length >= section.across.room * BACKGROUND && down.length >= section.down.room * BACKGROUND;
  if (isBehind && isWhole) return undefined;
  const isPanel = !isPicture && !isRule;
  return { number, left, top, width: across.length, height: down.length, isOnPage, isBehind, isPanel };
}

/** The numbers of the blocks that can come to lie under a drawing, or push others there. */
function reachOf({ number, top, height, isOnPage }: Anchored): Range {
  const count = (points: number) =>
    isOnPage ? PAGE_OF_BLOCKS : Math.max(0, Math.ceil(points / LOWEST_BLOCK));
  return { start: number - count(-top), end: number + count(top + height) };
}

export class Passages {
  private readonly kept: Numbered[] = [];
  private recent: Numbered[] = [];
  private count = 0;
  private keepsUntil = PAGE_OF_BLOCKS;
  private readonly drawings: { at: number; placed: Placement }[] = [];

  addBlock(block: ReadBlock): void {
    const numbered = { ...block, number: this.count++ };
    if (numbered.number < this.keepsUntil) this.kept.push(numbered);
    else if (this.recent.push(numbered) > PAGE_OF_BLOCKS) this.recent.shift();
  }

  /** `at` is an offset in its paragraph, which is added after it. */
  addDrawing(at: number, placed: Placement): void {
    this.drawings.push({ at, placed });
    this.kept.push(...this.recent);
    this.recent = [];
    this.keepsUntil = this.count + PAGE_OF_BLOCKS;
  }

  /** `claimsOnePage` is the file's own count, which programs other than Word leave as their template had it. */
  finish(sections: Section[], claimsOnePage: boolean): Passage[] {
    const anchored = this.drawings.flatMap(({ at, placed }) => {
      const block = this.kept.find(({ end }) => end > at);
      return (block && fixedOn(sectionAt(sections, block.start), placed, block.number)) ?? [];
    });
    const isShort = claimsOnePage && this.count === this.kept.length && this.count <= PAGE_OF_BLOCKS;
    const reaches = anchored.map(reachOf);
    const wanted = this.kept.filter(
      ({ number }) => isShort || reaches.some(({ start, end }) => number >= start && number <= end),
    );
    const byBlock = groupBy(anchored, ({ number }) => number);
    const passages: Passage[] = [];
    let previous: { number: number; section: Section; endsPage: boolean } | undefined;
    for (const { number, start, breaks, measured } of wanted) {
      const [section, { before, after }] = [sectionAt(sections, start), breaks()];
      const last = previous?.number === number - 1 ? previous : undefined;
      const followsBreak = last && (last.endsPage || (last.section !== section && section.startsPage));
      const startsPage = number === 0 || before || Boolean(followsBreak);
      if (startsPage || !last)
        passages.push({ blocks: [], drawings: [], pageHeight: section.down.room, startsPage });
      const { blocks, drawings } = passages.at(-1) as Passage;
      for (const { number: _, ...drawing } of byBlock.get(number) ?? [])
        drawings.push({ ...drawing, block: blocks.length });
      blocks.push(measured(section));
      previous = { number, section, endsPage: after };
    }
    if (isShort && passages.length === 1) return passages.map((only) => ({ ...only, isOnlyPage: true }));
    return passages.filter(({ drawings }) => drawings.length > 0);
  }
}
