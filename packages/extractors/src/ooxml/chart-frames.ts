// The room that a chart has for its titles and labels. The application lays a chart out, so these are estimates.
import type { FrameCell, FrameParagraph, Range, Slot, TextFrame } from "@isoglot/model";
import { childElements, descendants, findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import type { Chart } from "./chart.js";
import { isOn } from "./drawing-text.js";
import type { Reading } from "./plain-text.js";
import type { Size } from "./shape-geometry.js";
import { numberOf, readThemeFonts, toPoints } from "./text-styles.js";

/** Shares of a chart that lays itself out: a title's width and height, the plot, and the labels beside or under it. */
const SHARES = { titleWidth: 0.8, titleHeight: 0.3, plot: 0.8, labels: 0.35 };
/** The share of its width that the plot loses to a legend at its side. */
const SIDE_LEGEND = 0.12;
/** In ems: a line, and an average letter. */
const LINE = 1.2;
const LETTER = 0.5;
const MOST_LINES = 3;
/** With more categories than this, the application shows only some of their labels. */
const MOST_CATEGORIES = 60;
/** In points. */
const USUAL_SIZE = 10;
const TITLE_SCALE = 1.2;
/** In degrees, for labels that the application slants by itself. */
const USUAL_SLANT = 45;

export interface ChartSize extends Size {
  /** In points from its top: where other text begins that lies over its foot, such as a note of its source. */
  clearHeight?: number;
}

/** The size that a document or a slide gives a chart: the last extent before the reference to it. */
export function chartSize({ office, part }: Reading, path: string): Size | undefined {
  const link = office.relationships(part.path).find((each) => each.path === path);
  const at = part.source.indexOf(`:id="${link?.id}"`);
  const start = at < 0 ? -1 : part.source.lastIndexOf(' cx="', at);
  const [, width, height] = /^ cx="(\d+)" cy="(\d+)"/.exec(part.source.slice(Math.max(0, start), at)) ?? [];
  return Number(width) > 0 ? { width: toPoints(width), height: toPoints(height) } : undefined;
}

function segmentIn(slots: Slot[], { start, end }: Range): string | undefined {
  for (const slot of slots) {
    if (slot.start < start || slot.end > end) continue;
    if (slot.kind === "runs" || slot.kind === "inline") return slot.segment;
    const piece =
      slot.kind === "pieces" && slot.pieces.find((own) => typeof own === "object" && "segment" in own);
    if (piece) return piece.segment;
  }
  return undefined;
}

function sizeIn(element: XmlElement | undefined): number | undefined {
  const stated = (element ? descendants(element) : []).findLast(
    ({ local, attributes }) => local !== "endParaRPr" && attributes.sz,
  );
  return stated && numberOf(stated.attributes.sz, 0) / 100;
}

/** As shares of the chart, where somebody has placed the element by hand. */
function placedBox(element: XmlElement | undefined) {
  const layout = findChild(element, "layout", "manualLayout");
  const [x = 0, y = 0, w = 0, h = 0] = ["x", "y", "w", "h"].map((name) =>
    numberOf(findChild(layout, name)?.attributes.val, 0),
  );
  return w > 0 && h > 0 ? { x, y, w, h } : undefined;
}

class ChartFrames {
  private readonly reading: Reading;
  private readonly size: ChartSize;
  private readonly family: string;
  private readonly usualSize: number;
  private readonly usualText?: XmlElement;
  private readonly plot?: ReturnType<typeof placedBox>;

  constructor(reading: Reading, root: XmlElement, size: ChartSize) {
    this.reading = reading;
    this.size = size;
    this.family = readThemeFonts(reading.office, reading.office.mainPath()).minor;
    this.usualText = findChild(root, "txPr");
    this.usualSize = sizeIn(this.usualText) || USUAL_SIZE;
    this.plot = placedBox(findChild(root, "chart", "plotArea"));
  }

  private paragraph(element: XmlElement, size: number, bold = false): FrameParagraph {
    const [style, none] = [
      { size, family: this.family, ...(bold && { bold }) },
      { lines: 0, points: 0 },
    ];
    const segment = segmentIn(this.reading.part.slots, element);
    return {
      start: element.start,
      end: element.end,
      ...(segment && { segment }),
      style,
      inheritedSize: size,
      tags: [],
      before: segment ? [] : [{ text: textOf(element), style }],
      after: [],
      margins: 0,
      firstIndent: 0,
      lineHeight: { lines: 1, points: 0 },
      above: none,
      below: none,
    };
  }

  private add(
    name: string,
    cells: FrameParagraph[][],
    { width, height }: Size,
    more: Partial<TextFrame> = {},
    wraps = true,
  ): void {
    if (!cells.flat().some(({ segment }) => segment) || width <= 0) return;
    const cellOf = (paragraphs: FrameParagraph[]): FrameCell => ({
      paragraphs,
      width,
      padding: 0,
      columns: 1,
      wraps,
      rows: { start: 0, end: 1 },
    });
    const { office, part, place } = this.reading;
    office.addFrame(part.path, {
      place,
      name,
      dialect: "chart",
      cells: cells.map(cellOf),
      rows: [height],
      stops: [],
      ...more,
    });
  }

  /** Labels shrink through the text properties that they have: their own, or those of the whole chart. */
  private sizing(owner: XmlElement): Partial<TextFrame> {
    const properties = findChild(owner, "txPr") ?? this.usualText;
    if (!properties || !findChild(properties, "p")) return { keepsSize: true };
    const { start, end } = properties;
    return { labelsOf: { start, end }, group: String(start) };
  }

  title(owner: XmlElement): void {
    const rich = findChild(owner, "title", "tx", "rich");
    if (!rich) return;
    const isMain = owner.local === "chart";
    const size = sizeIn(rich) || this.usualSize * (isMain ? TITLE_SCALE : 1);
    const isSide = /^[lr]$/.test(findChild(owner, "axPos")?.attributes.val ?? "");
    const width = (isSide ? this.size.height : this.size.width) * SHARES.titleWidth;
    // A plot that was placed by hand does not move aside for a longer title.
    const above = this.size.height * (this.plot?.y ?? SHARES.titleHeight);
    const height = isMain ? above : size * LINE * (this.plot ? 1 : 2);
    const paragraphs = childElements(rich, "p").map((paragraph) => this.paragraph(paragraph, size));
    this.add(isMain ? "a chart's title" : "the title of an axis", [paragraphs], { width, height });
  }

  categories(axis: XmlElement, labels: XmlElement[], legend: XmlElement | undefined): void {
    const isHidden =
      isOn(findChild(axis, "delete")?.attributes.val) ||
      findChild(axis, "tickLblPos")?.attributes.val === "none";
    if (isHidden || labels.length > MOST_CATEGORIES) return;
    const { plot, size: chart } = this;
    const size = sizeIn(findChild(axis, "txPr")) || this.usualSize;
    const bold = isOn(findChild(axis, "txPr", "p", "pPr", "defRPr")?.attributes.b);
    const cells = labels.map((label) => [this.paragraph(label, size, bold)]);
    const more = { ...this.sizing(axis), fault: "may be slanted or cut short" };
    const add = (room: Size, wraps?: boolean) => this.add("a chart's labels", cells, room, more, wraps);
    if (/^[lr]$/.test(findChild(axis, "axPos")?.attributes.val ?? "")) {
      add({
        width: chart.width * (plot?.x ?? SHARES.labels),
        height: (chart.height * (plot?.h ?? SHARES.plot)) / labels.length,
      });
      return;
    }
    const isBeside = legend && /^t?[lr]$/.test(findChild(legend, "legendPos")?.attributes.val ?? "r");
    const width = (chart.width * (plot?.w ?? SHARES.plot - (isBeside ? SIDE_LEGEND : 0))) / labels.length;
    const foot = chart.height * (plot ? 1 - plot.y - plot.h : SHARES.labels);
    // A plot that lays itself out has no known foot, and text that lies on the plot is not in the labels' way.
    const covered = plot ? chart.height - (chart.clearHeight ?? chart.height) : 0;
    const below = covered < foot ? foot - covered : foot;
    const longest = Math.max(
      ...labels.flatMap((label) => textOf(label).split(/\s/)).map(({ length }) => length),
    );
    const turn = Math.abs(numberOf(findChild(axis, "txPr", "bodyPr")?.attributes.rot, 0));
    // Labels that were slanted already have the room under the plot, along their slant.
    const isSlanted = (turn > 0 && turn <= 90 * 60_000) || longest * size * LETTER > width;
    const degrees = turn > 0 && turn <= 90 * 60_000 ? Math.max(turn / 60_000, USUAL_SLANT) : USUAL_SLANT;
    if (isSlanted) add({ width: below / Math.sin((degrees * Math.PI) / 180), height: size * LINE }, false);
    else add({ width, height: Math.min(below, size * LINE * MOST_LINES) });
  }

  /** A legend that was sized by hand drops the entries that it has no room for. */
  legend(legend: XmlElement, names: XmlElement[]): void {
    const box = placedBox(legend);
    if (!box || names.length === 0) return;
    const size = sizeIn(findChild(legend, "txPr")) || this.usualSize;
    const [width, height] = [this.size.width * box.w, this.size.height * box.h];
    const across = Math.ceil(names.length / Math.max(1, Math.floor(height / (size * LINE))));
    const room = { width: width / across - 2 * size, height: height / Math.ceil(names.length / across) };
    const cells = names.map((name) => [this.paragraph(name, size)]);
    this.add("a chart's legend", cells, room, this.sizing(legend));
  }
}

/** Call it once the chart's strings have their slots. */
export function addChartFrames({ reading, root }: Chart, size: ChartSize | undefined): void {
  const [chart, plot] = [findChild(root, "chart"), findChild(root, "chart", "plotArea")];
  if (!size || !chart || !plot) return;
  const frames = new ChartFrames(reading, root, size);
  const axes = childElements(plot).filter(({ local }) => local.endsWith("Ax"));
  for (const owner of [chart, ...axes]) frames.title(owner);
  const series = descendants(plot, "ser");
  const valuesIn = (element: XmlElement | undefined) => (element ? descendants(element, "v") : []);
  const categories = valuesIn(findChild(series[0], "cat", "strRef") ?? findChild(series[0], "cat", "strLit"));
  const [axis, legend] = [findChild(plot, "catAx"), findChild(chart, "legend")];
  if (axis && categories.length > 0 && !findChild(plot, "radarChart"))
    frames.categories(axis, categories, legend);
  const names = axes.length > 0 ? series.flatMap((own) => valuesIn(findChild(own, "tx"))) : categories;
  if (legend) frames.legend(legend, names);
}
