import { childElements, descendants, findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import { readDrawing } from "./drawing-text.js";
import { readFittedDrawing } from "./fitted-drawing.js";
import { addElementText, type Reading } from "./plain-text.js";

/** A string that a chart shows: a category, a series' name, a label. */
export interface ChartString {
  /** The element whose content is the string. */
  element: XmlElement;
  /** The element that names the cells that it is a copy of. Absent where the string is the chart's own. */
  formula?: XmlElement;
  /** Its position among those cells, and its level where categories have several (0 is the innermost). */
  index: number;
  level: number;
}

export interface Chart {
  reading: Reading;
  root: XmlElement;
  strings: ChartString[];
  /** Every element that holds a reference to cells. */
  formulas: XmlElement[];
}

function pointsOf(list: XmlElement, formula: XmlElement | undefined, level = 0): ChartString[] {
  return childElements(list, "pt").map((point) => ({
    element: findChild(point, "v") ?? point,
    formula,
    index: Number(point.attributes.idx ?? 0),
    level,
  }));
}

/** ECMA-376 §21.2.2, and [MS-ODRAWXML] §2.24 for the newer kinds of chart. */
function stringsOf(element: XmlElement): ChartString[] {
  const levels = (formula: XmlElement | undefined) =>
    childElements(element, "lvl").flatMap((list, level) => pointsOf(list, formula, level));
  switch (element.local) {
    case "strCache":
    case "strLit":
    case "dlblRangeCache":
    case "dlblFieldTableCache":
      return pointsOf(element, findChild(element.parent, "f"));
    case "multiLvlStrCache":
      return levels(findChild(element.parent, "f"));
    case "strDim":
      return levels(findChild(element, "f"));
    case "tx":
    case "txData":
      return childElements(element, "v").map((value) => ({
        element: value,
        formula: findChild(element, "f"),
        index: 0,
        level: 0,
      }));
    default:
      return [];
  }
}

/**
 * Reads a chart's titles and the shapes drawn on it. Its strings are left to the caller, who knows
 * the cells behind them: each gets either its cell's segment or `addChartString`.
 */
export function readChart(reading: Reading): Chart {
  const { office, part } = reading;
  const root = readDrawing(reading, { context: { role: "chart label" } });
  const elements = descendants(root);
  for (const path of office.related(part.path, "chartUserShapes")) {
    if (office.claim(path)) readFittedDrawing({ ...reading, part: office.part(path) }, "a note on a chart");
  }
  for (const element of elements) {
    if (element.local === "name" && element.parent?.local === "trendline") {
      addElementText(reading, element, "chart label");
    }
  }
  const formulas = elements.filter((element) => ["f", "sqref"].includes(element.local) && textOf(element));
  return { reading, root, strings: elements.flatMap(stringsOf), formulas };
}

/** Translates a string that no cell stands behind. */
export function addChartString({ reading }: Chart, { element }: ChartString): void {
  addElementText(reading, element, "chart label");
}
