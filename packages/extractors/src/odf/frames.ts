// What longer text can spoil in a text or a presentation: boxes, rows, and columns that are made with tabs or spaces.
import {
  ANY_HEIGHT,
  type FrameBox,
  type FrameCell,
  type FrameParagraph,
  type Room,
  sharedWidth,
  type TextFrame,
} from "@isoglot/model";
import { childElements, descendants, findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import { floatingRoom, freeRoom } from "../ooxml/free-room.js";
import { type PlacedFrame, pairBoxes } from "../ooxml/paired-boxes.js";
import { flowingFrame, groupLikeBoxes, hasWords } from "../ooxml/text-frame.js";
import { columnsOf, rowsOf } from "./cells.js";
import { hasGaps, hasTabs, paragraphMeasurer, paragraphsIn } from "./measured-paragraph.js";
import type { OdfPart } from "./part.js";
import { lengthOf, type StyleSheet, stated, textWidthOf } from "./style-sheet.js";

const SHAPES = new Set(["frame", "custom-shape", "rect", "ellipse"]);
/** The share of an oval's width and height that its text may use. */
const OVAL = Math.SQRT1_2;
/** In points, between the margins of an A4 page. */
const USUAL_WIDTH = 482;
/** Text runs into a shape that lies under at least this share of its width. */
const LEAST_OVERLAP = 0.25;

function boxOf({ attributes }: XmlElement): FrameBox {
  const [left = 0, top = 0, width = 0, height = 0] = ["x", "y", "width", "height"].map((name) =>
    lengthOf(attributes[`svg:${name}`]),
  );
  const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = ["x1", "y1", "x2", "y2"].map((name) =>
    lengthOf(attributes[`svg:${name}`]),
  );
  if (attributes["svg:x1"] === undefined) return { left, top, width, height };
  return {
    left: Math.min(x1, x2),
    top: Math.min(y1, y2),
    width: Math.abs(x2 - x1),
    height: Math.abs(y2 - y1),
  };
}

/** With those in its groups, and without empty placeholders. */
function shapesOn(page: XmlElement | undefined): XmlElement[] {
  return (page ? childElements(page) : []).flatMap((child) => {
    if (child.name === "draw:g") return shapesOn(child);
    return child.name.startsWith("draw:") && child.attributes["presentation:placeholder"] !== "true"
      ? child
      : [];
  });
}

/** The cell of a slide's table states its padding as a shape does. */
function paddingOf(styles: XmlElement[], sides: string[]): number {
  const own = (name: string) => stated(styles, "table-cell", name) ?? stated(styles, "graphic", name);
  return sides.reduce((sum, side) => sum + lengthOf(own(`fo:padding-${side}`) ?? own("fo:padding")), 0);
}

function cellOf(paragraphs: FrameParagraph[], width: number, styles: XmlElement[], row = 0): FrameCell {
  return {
    paragraphs,
    width: width - paddingOf(styles, ["left", "right"]),
    padding: paddingOf(styles, ["top", "bottom"]),
    columns: 1,
    wraps: true,
    rows: { start: row, end: row + 1 },
  };
}

class OdfFrames {
  private readonly sheet: StyleSheet;
  private readonly measured: (paragraph: XmlElement) => FrameParagraph;
  private readonly segmentOf: (id: string) => { text: string; place?: string } | undefined;

  constructor(part: OdfPart, sheet: StyleSheet, segmentOf: OdfFrames["segmentOf"]) {
    this.sheet = sheet;
    this.measured = paragraphMeasurer(part.source, part.slots, sheet);
    this.segmentOf = segmentOf;
  }

  private placeOf(cells: FrameCell[]): string {
    const first = cells.flatMap(({ paragraphs }) => paragraphs).find(({ segment }) => segment);
    return this.segmentOf(first?.segment ?? "")?.place ?? "";
  }

  private shape(shape: XmlElement, dialect: TextFrame["dialect"]): TextFrame | undefined {
    const { width, height } = boxOf(shape);
    const paragraphs = paragraphsIn(findChild(shape, "text-box") ?? shape);
    if (!SHAPES.has(shape.local) || !width || !height || paragraphs.length === 0) return undefined;
    const styles = this.sheet.of(shape);
    const isOval =
      shape.local === "ellipse" ||
      findChild(shape, "enhanced-geometry")?.attributes["draw:type"] === "ellipse";
    const share = isOval ? OVAL : 1;
    const cell = cellOf(paragraphs.map(this.measured), width * share, styles);
    const wraps =
      stated(styles, "graphic", "fo:wrap-option") !== "no-wrap" &&
      stated(styles, "graphic", "draw:auto-grow-width") !== "true";
    const cells = [{ ...cell, wraps }];
    const name = shape.attributes["draw:name"];
    return {
      place: this.placeOf(cells),
      name: name ? `"${name}"` : "a text box",
      dialect,
      cells,
      rows: [height * share],
      stops: [],
    };
  }

  private rowCells(row: XmlElement, widths: number[], index = 0): FrameCell[] {
    let column = 0;
    return childElements(row).flatMap((cell) => {
      const count = (name: string) => Number(cell.attributes[`table:number-${name}`]) || 1;
      const width = widths
        .slice(column, column + count("columns-spanned"))
        .reduce((sum, own) => sum + own, 0);
      column += count("columns-repeated");
      if (cell.local !== "table-cell" || !width) return [];
      const own = cellOf(paragraphsIn(cell).map(this.measured), width, this.sheet.of(cell), index);
      return { ...own, rows: { start: index, end: index + count("rows-spanned") } };
    });
  }

  private widthsOf(table: XmlElement): number[] {
    return columnsOf(table).flatMap(({ element, count }) =>
      new Array<number>(Math.min(count, 64)).fill(
        lengthOf(stated(this.sheet.of(element), "table-column", "style:column-width")),
      ),
    );
  }

  private heightOf(row: XmlElement): number {
    return lengthOf(stated(this.sheet.of(row), "table-row", "style:row-height"));
  }

  private slideTable(table: XmlElement): TextFrame {
    const [widths, rows] = [this.widthsOf(table), rowsOf(table)];
    const cells = rows.flatMap((row, index) => this.rowCells(row, widths, index));
    const heights = rows.map((row) => this.heightOf(row));
    return {
      place: this.placeOf(cells),
      name: "a table",
      dialect: "odf-drawing",
      cells,
      rows: heights,
      stops: [],
      grows: true,
    };
  }

  slide(page: XmlElement): TextFrame[] {
    const master = page.attributes["draw:master-page-name"];
    const paper = this.sheet.page(master);
    const size = {
      width: lengthOf(paper["fo:page-width"], 794),
      height: lengthOf(paper["fo:page-height"], 595),
    };
    const shapes = shapesOn(page);
    const inherited = shapesOn(this.sheet.master(master)).filter(
      ({ attributes }) => !attributes["presentation:class"],
    );
    const obstacles = [...shapes, ...inherited].map((element) => ({
      ...boxOf(element),
      element,
      hasText: textOf(element).trim() !== "",
    }));
    const placed = shapes.flatMap((shape): PlacedFrame[] => {
      const table = findChild(shape, "table");
      const [frame, box] = [table ? this.slideTable(table) : this.shape(shape, "odf-drawing"), boxOf(shape)];
      if (!frame) return [];
      const graphic = (name: string) => stated(this.sheet.of(shape), "graphic", name);
      const others = obstacles.filter(({ element }) => element !== shape);
      const isUpright = shape.attributes["draw:transform"] === undefined;
      const hangs =
        isUpright && (table !== undefined || (graphic("draw:textarea-vertical-align") ?? "top") === "top");
      const below = others.filter(
        (other) => other.top > box.top && sharedWidth(box, other) >= box.width * LEAST_OVERLAP,
      );
      if (hangs) frame.stops = [size.height, ...below.map(({ top }) => top)].map((stop) => stop - box.top);
      const isBare = [graphic("draw:fill"), graphic("draw:stroke")].every(
        (value) => (value ?? "none") === "none",
      );
      if (!table && isUpright && isBare && shape.attributes["presentation:class"] !== "title") {
        const align = frame.cells[0]?.paragraphs[0]?.align ?? 0;
        const { down, across } = freeRoom(box, others, size, align, hangs);
        const widens = !shape.attributes["presentation:class"];
        frame.room = {
          down,
          across: widens ? across : 0,
          resizing: { kind: "odf-shape", box, align, at: shape.start },
        };
      }
      return [{ frame, box }];
    });
    pairBoxes(placed, (segment) => this.segmentOf(segment)?.text ?? "");
    const frames = placed.map(({ frame }) => frame).filter((frame) => hasWords(frame) || frame.group);
    // A group's name holds for the whole part, and here one part has all the slides.
    groupLikeBoxes(frames);
    for (const frame of frames) frame.group &&= `${page.start} ${frame.group}`;
    return frames;
  }

  private textBox(shape: XmlElement): TextFrame | undefined {
    const styles = this.sheet.of(shape);
    const grows =
      findChild(shape, "text-box")?.attributes["fo:min-height"] ||
      stated(styles, "graphic", "draw:auto-grow-height") === "true";
    const frame = grows ? undefined : this.shape(shape, "odf-text");
    const box = boxOf(shape);
    const isInline = shape.attributes["text:anchor-type"] === "as-char";
    const isAlone =
      childElements(shape.parent ?? shape).filter(({ name }) => name.startsWith("draw:")).length === 1;
    const pushes =
      isAlone &&
      shape.parent?.local !== "g" &&
      (stated(styles, "graphic", "style:wrap") ?? "run-through") !== "run-through";
    if (!frame || (!isInline && !pushes) || frame.rows[0] !== box.height) return frame;
    const resizing = { kind: "odf-shape", box, align: 0, at: shape.start } as const;
    return { ...frame, room: { down: isInline ? ANY_HEIGHT : floatingRoom(box.height), resizing } };
  }

  private textRows(table: XmlElement): TextFrame[] {
    const widths = this.widthsOf(table);
    return rowsOf(table).flatMap((row) => {
      const height = this.heightOf(row);
      const lists = childElements(row).map(paragraphsIn);
      const hasLines = (list: XmlElement[]) =>
        list.length > 1 || list.some((own) => descendants(own, "line-break").length > 0);
      if (
        !height &&
        lists.filter(hasLines).length < 2 &&
        !lists.flat().some((own) => hasTabs(own) || hasGaps(own))
      )
        return [];
      // A cell that goes on below is not bound by this row.
      const cells = this.rowCells(row, widths).filter(({ rows }) => rows.end === 1);
      const room: Room = { down: ANY_HEIGHT, resizing: { kind: "odf-row", at: row.start, height } };
      const frame = { place: this.placeOf(cells), name: "a table row", dialect: "odf-text", cells } as const;
      return { ...frame, rows: [height], stops: [], ...(height ? { room } : { flows: true }) };
    });
  }

  /** Each run of paragraphs with tabs, which empty ones do not interrupt, and each with rows of spaces. */
  private tabbed(holder: XmlElement): TextFrame[] {
    const blocks: XmlElement[][] = [[]];
    for (const child of childElements(holder)) {
      const isParagraph = /^text:[ph]$/.test(child.name);
      if (isParagraph && hasTabs(child)) blocks.at(-1)?.push(child);
      else if (isParagraph && hasGaps(child)) blocks.push([child], []);
      else if (blocks.at(-1)?.length && textOf(child).trim()) blocks.push([]);
    }
    return blocks
      .filter((block) => block.length > 0)
      .map((block) =>
        flowingFrame("", "odf-text", block.map(this.measured), textWidthOf(this.sheet.page(), USUAL_WIDTH)),
      )
      .map((frame) => ({ ...frame, place: this.placeOf(frame.cells) }));
  }

  text(body: XmlElement): TextFrame[] {
    const frames = [body, ...descendants(body)].flatMap((element) => {
      if (element.name === "table:table") return this.textRows(element);
      if (element === body || element.name === "text:section") return this.tabbed(element);
      return (element.name.startsWith("draw:") && this.textBox(element)) || [];
    });
    const worded = frames.filter(hasWords);
    groupLikeBoxes(
      worded.filter(({ flows, room }) => !flows && !room),
      ({ place }) => place,
    );
    return worded;
  }
}

/** Call it once the part's text has been read. */
export function readFrames(part: OdfPart, sheet: StyleSheet, segmentOf: OdfFrames["segmentOf"]): TextFrame[] {
  const frames = new OdfFrames(part, sheet, segmentOf);
  const [text, slides] = [findChild(part.root, "body", "text"), findChild(part.root, "body", "presentation")];
  if (text) return frames.text(text);
  return (slides ? childElements(slides, "page") : []).flatMap((page) => frames.slide(page));
}
