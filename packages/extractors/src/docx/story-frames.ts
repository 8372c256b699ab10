// Finds what longer text can spoil in one part of a document: boxes, rows, and columns that are made with tabs or spaces.
import {
  ANY_HEIGHT,
  type FrameCell,
  type FrameParagraph,
  type Surroundings,
  type TextFrame,
} from "@isoglot/model";
import { attributeOf, type XmlElement } from "@isoglot/platform/xml";
import { type DrawingParagraph, isFallback } from "../ooxml/drawing-text.js";
import type { OfficePackage } from "../ooxml/office-package.js";
import type { Reading } from "../ooxml/plain-text.js";
import { shownText } from "../ooxml/run-items.js";
import { flowingFrame, groupLikeBoxes, hasWords } from "../ooxml/text-frame.js";
import { readThemeFonts } from "../ooxml/text-styles.js";
import { paragraphBlock, rowBlock } from "./blocks.js";
import { headerFrames } from "./header-frames.js";
import {
  fromTwips,
  hasColumns,
  hasGaps,
  measuredParagraph,
  type WordDefaults,
} from "./measured-paragraph.js";
import { claimsOnePage, mayFillPage } from "./only-page.js";
import { overlaysOf } from "./overlays.js";
import { Passages } from "./passages.js";
import { type FramePlace, frameBoxes, framePlaceOf, type ReadFrame } from "./placed-frames.js";
import { placementOf } from "./placement.js";
import { onGrid, readSection, type Section, sectionAt, USUAL_SECTION } from "./sections.js";
import type { ParagraphTraits } from "./styles.js";
import { exactHeight, hasFixedWidths, mayBreakWords, rowFrame } from "./table-row.js";
import { oldBoxFrame, textBoxFrame } from "./text-box.js";

/** In points. */
const USUAL_TAB_INTERVAL = 36;
/** Floating shapes that are anchored within so many paragraphs of each other may be parts of one picture. */
const NEAR_PARAGRAPHS = 4;
const PAGE_STARTS = new Set(["sectPr", "pageBreakBefore", "lastRenderedPageBreak"]);

interface Read {
  place: string;
  paragraph: DrawingParagraph;
  traits: ParagraphTraits;
}

export function readDefaults(office: OfficePackage, main: string): WordDefaults {
  const [settings = ""] = office.related(main, "settings").map((path) => office.part(path).source);
  const interval = /defaultTabStop [^>]*val=["']([^"']+)/.exec(settings)?.[1];
  return { fonts: readThemeFonts(office, main), tabInterval: fromTwips(interval) || USUAL_TAB_INTERVAL };
}

function nearest(element: XmlElement, ...locals: string[]): XmlElement | undefined {
  let found = element.parent;
  while (found && !locals.includes(found.local)) found = found.parent;
  return found;
}

const hasLines = (cell: Read[]) =>
  cell.length > 1 ||
  cell.some(({ paragraph }) => paragraph.items.some((item) => item.kind === "atom" && item.text === "\n"));

const startsPage = (element: XmlElement) =>
  element.local === "br" ? attributeOf(element, "type") === "page" : PAGE_STARTS.has(element.local);

export class StoryFrames {
  private readonly reading: Reading;
  private readonly defaults: WordDefaults;
  private readonly frames: TextFrame[] = [];
  /** By cell, or by the shape of a text box. They are styled only if it turns out to be a frame. */
  private readonly held = new Map<XmlElement, Read[]>();
  private readonly rows = new Map<XmlElement, XmlElement[]>();
  /** The paragraphs with tabs that were last read, and the blocks of them that wait for their section's width. */
  private tabbed: Read[] = [];
  private unplaced: FrameCell[] = [];
  private framed?: FramePlace & { reads: Read[]; scene: string };
  private readonly placedFrames: ReadFrame[] = [];
  /** The offsets at which a new page is known to begin, and how many of them lie behind. */
  private readonly pageStarts: number[] = [];
  private page = 0;
  /** The paragraphs of running text so far. Frames between the same two are measured from one. */
  private runningCount = 0;
  private paragraphCount = 0;
  private readonly floating: { paragraph: number; frame?: TextFrame }[] = [];
  private readonly sections: Section[] = [];
  /** Only the body has pages. */
  private readonly passages?: Passages;

  constructor(reading: Reading, defaults: WordDefaults) {
    this.reading = reading;
    this.defaults = defaults;
    if (reading.part.path === reading.office.mainPath()) this.passages = new Passages();
  }

  add(place: string, paragraph: DrawingParagraph, traits: ParagraphTraits): void {
    const read = { place, paragraph, traits };
    const holder = nearest(paragraph.element, "tc", "txbxContent");
    if (holder?.local !== "txbxContent") this.paragraphCount++;
    const owner = holder?.local === "txbxContent" ? holder.parent?.parent : holder;
    const frame = owner ? undefined : framePlaceOf(traits);
    if (holder?.local !== "txbxContent" && frame?.key !== this.framed?.key) this.endFramed();
    if (frame) {
      this.framed ??= { ...frame, reads: [], scene: this.sceneOf(frame, paragraph.element) };
      this.framed.reads.push(read);
    } else if (owner) this.held.set(owner, [...(this.held.get(owner) ?? []), read]);
    else this.addRunning(read);
  }

  private addRunning(read: Read): void {
    const { paragraph, traits } = read;
    const overlays = overlaysOf(paragraph);
    this.runningCount++;
    this.passages?.addBlock(
      paragraphBlock(read.place, paragraph.element, traits, () => this.measured([read])),
    );
    if (!overlays && hasColumns(paragraph, traits)) this.tabbed.push(read);
    else if (overlays || hasGaps(paragraph)) {
      this.endTabs();
      this.keepRunning([read], overlays);
    } else if (this.tabbed.length > 0 && shownText(paragraph.items).trim()) this.endTabs();
  }

  private sceneOf({ movesWithText }: FramePlace, { start }: XmlElement): string {
    while ((this.pageStarts[this.page] ?? Number.POSITIVE_INFINITY) < start) this.page++;
    return movesWithText ? `paragraph ${this.runningCount}` : `page ${this.page}`;
  }

  /** Give it each element as it ends. */
  pass(element: XmlElement): void {
    const { local } = element;
    if (startsPage(element)) this.pageStarts.push(element.start);
    if (local === "tc") {
      const row = nearest(element, "tr");
      if (row) this.rows.set(row, [...(this.rows.get(row) ?? []), element]);
    } else if (local === "tr") this.endRow(element);
    else if (local === "tbl") this.endTabs();
    else if (local === "sectPr") this.addSection(element);
    else if (this.held.has(element)) this.endBox(element);
    const isOld = element.parent?.local === "pict" && element.attributes.style?.includes("absolute");
    if (local === "anchor" || (isOld && !isFallback(element))) this.addFloating(element);
  }

  private addFloating(drawing: XmlElement): void {
    this.floating.push({ paragraph: this.paragraphCount });
    // In a cell or a box it is placed from that, and where that stands is not known.
    const placed = !nearest(drawing, "tc", "txbxContent", "Fallback") && placementOf(drawing);
    if (placed) this.passages?.addDrawing(drawing.start, placed);
  }

  private addSection(properties: XmlElement): void {
    if (properties.parent?.local === "sectPrChange") return;
    if (this.sections.length === 0)
      for (const placed of headerFrames(this.reading, properties)) this.passages?.addDrawing(0, placed);
    const section = readSection(properties);
    this.sections.push(section);
    this.endSection(section);
  }

  finish(): void {
    this.endFramed();
    this.endSection(USUAL_SECTION);
    const widthAt = (offset: number) => sectionAt(this.sections, offset).columnWidth;
    for (const frame of frameBoxes(this.placedFrames, widthAt)) this.keep(frame);
    const { office, text } = this.reading;
    if (this.passages)
      office.passages = this.passages
        .finish(this.sections, claimsOnePage(office))
        .filter((passage) => passage.drawings.length > 0 || mayFillPage(passage, text));
    const anchors = this.floating.filter(({ frame }) => !frame);
    for (const { paragraph, frame } of this.floating) {
      const near =
        frame && anchors.filter((other) => Math.abs(other.paragraph - paragraph) <= NEAR_PARAGRAPHS);
      // Where other shapes lie is known only once the page is laid out, so the box keeps its size among them.
      if (frame && near && near.length > 1) delete frame.room;
    }
    groupLikeBoxes(
      this.frames.filter(({ flows, room, surroundings }) => !flows && !room && !surroundings),
      ({ place }) => place,
    );
    for (const frame of this.frames) office.addFrame(this.reading.part.path, frame);
  }

  private measured(reads: Read[]): FrameParagraph[] {
    return reads.map(({ paragraph, traits }) => measuredParagraph(paragraph, traits, this.defaults));
  }

  private take(owner: XmlElement): Read[] {
    const reads = this.held.get(owner) ?? [];
    this.held.delete(owner);
    return reads;
  }

  private keep(frame: TextFrame | undefined): void {
    if (frame && hasWords(frame)) this.frames.push(frame);
  }

  private endBox(shape: XmlElement): void {
    const reads = this.take(shape);
    if (!reads[0] || isFallback(shape)) return;
    const frame = (shape.local === "wsp" ? textBoxFrame : oldBoxFrame)(
      reads[0].place,
      shape,
      this.measured(reads),
    );
    if (frame?.room && frame.room.down !== ANY_HEIGHT)
      this.floating.push({ paragraph: this.paragraphCount, frame });
    this.keep(frame);
  }

  private endFramed(): void {
    if (!this.framed) return;
    const { reads, ...frame } = this.framed;
    this.placedFrames.push({
      ...frame,
      place: reads[0]?.place ?? "",
      start: reads[0]?.paragraph.element.start ?? 0,
      hasColumns: reads.some(({ paragraph, traits }) => hasColumns(paragraph, traits) || hasGaps(paragraph)),
      paragraphs: () => this.measured(reads),
    });
    this.framed = undefined;
  }

  private endRow(row: XmlElement): void {
    const cells = (this.rows.get(row) ?? []).map((element) => ({ element, reads: this.take(element) }));
    this.rows.delete(row);
    const all = cells.flatMap(({ reads }) => reads);
    const matters =
      exactHeight(row) ||
      cells.filter(({ reads }) => hasLines(reads)).length > 1 ||
      all.some(({ paragraph, traits }) => hasColumns(paragraph, traits));
    if (!all[0] || isFallback(row)) return;
    const frameOf = (place: string, only?: XmlElement) =>
      rowFrame(
        place,
        row,
        cells.map(({ element, reads }) => ({
          element,
          paragraphs: this.measured(!only || only === element ? reads : []),
        })),
      );
    const { place } = all[0];
    const elements = all.map(({ paragraph }) => paragraph.element);
    if (!nearest(row, "txbxContent")) this.passages?.addBlock(rowBlock(row, elements, () => frameOf(place)));
    if (matters) {
      this.keep(frameOf(place));
      return;
    }
    // Nothing ties these cells to each other, so each shrinks with those of its column that must, and not with its row.
    const isFixed = hasFixedWidths(row);
    for (const [column, { element, reads }] of cells.entries()) {
      const isTight = ({ paragraph }: Read) =>
        hasGaps(paragraph) || (isFixed && mayBreakWords(element, paragraph.runs?.text ?? ""));
      const first = reads.find(isTight);
      if (!first) continue;
      const group = isFixed ? `table ${row.parent?.start} column ${column} of ${cells.length}` : undefined;
      this.keep({ ...frameOf(first.place, element), name: "a table cell", group });
    }
  }

  private keepRunning(reads: Read[], surroundings?: Surroundings): void {
    if (!reads[0]) return;
    const frame = flowingFrame(reads[0].place, "word", this.measured(reads), USUAL_SECTION.columnWidth);
    this.unplaced.push(...frame.cells);
    this.keep(surroundings ? { ...frame, flows: false, rows: [ANY_HEIGHT], surroundings } : frame);
  }

  private endTabs(): void {
    this.keepRunning(this.tabbed);
    this.tabbed = [];
  }

  private endSection(section: Section): void {
    this.endTabs();
    for (const cell of this.unplaced) {
      cell.width = section.columnWidth;
      cell.paragraphs = cell.paragraphs.map((paragraph) => onGrid(paragraph, section));
    }
    this.unplaced = [];
  }
}
