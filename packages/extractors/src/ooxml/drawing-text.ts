import type { DirectionSlot, Range, SegmentContext } from "@isoglot/model";
import { childElements, descendants, findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import { parsePart } from "./office-package.js";
import { addAltText, type Reading } from "./plain-text.js";
import {
  formatKey,
  formatReader,
  literalAtom,
  prefixOf,
  type RunItem,
  rangeOf,
  shownText,
} from "./run-items.js";
import { runsSlot, type TaggedRuns, tagRuns } from "./tag-runs.js";

/** What the spelling checker and the editor note on a run. */
const NOISE = new Set(["lang", "altLang", "dirty", "err", "noProof", "smtClean", "smtId", "bmk", "rtl"]);

export interface DrawingParagraph {
  element: XmlElement;
  items: RunItem[];
  /** Both are absent where the paragraph has no words. */
  runs?: TaggedRuns;
  segment?: string;
}

export interface ParagraphOptions {
  context?: SegmentContext;
  /** The paragraph repeats one that was read before, and must read the same. */
  isCopy?: boolean;
  /** An attribute of the paragraph's properties, as it is inherited from lists, layouts and masters. */
  inherited?(paragraph: XmlElement, attribute: string): string | undefined;
}

export const isOn = (value: string | undefined) => value === "1" || value === "true" || value === "on";

const formatOfRun = formatReader((properties) => formatKey(properties, (name) => NOISE.has(name)));

function itemsOf(child: XmlElement): RunItem[] {
  const format = formatOfRun(child);
  const content = findChild(child, "t");
  const text = content ? textOf(content) : "";
  const pieces = [rangeOf(child)];
  if (child.local === "br") return [{ kind: "atom", role: "separator", pieces, text: "\n", format }];
  if (child.local !== "r") return [{ kind: "atom", role: "word", pieces, text, format }];
  return text
    .split(/([\t\n\r]+)/)
    .map((piece, index) =>
      index % 2 ? literalAtom(piece, format, "separator") : { kind: "text", text: piece, format },
    );
}

/** The range of a paragraph's properties, or the empty range where they would go. */
export function propertiesRange(paragraph: XmlElement): Range {
  const { start, end } = findChild(paragraph, "pPr") ?? {
    start: paragraph.contentStart,
    end: paragraph.contentStart,
  };
  return { start, end };
}

function directionSlot(paragraph: XmlElement, options: ParagraphOptions, segment?: string): DirectionSlot {
  const attribute = (name: string) =>
    findChild(paragraph, "pPr")?.attributes[name] ?? options.inherited?.(paragraph, name);
  // The paragraphs of a chart are centred by the chart, whatever their default is.
  const align = attribute("algn") ?? (paragraph.parent?.local === "txBody" ? "l" : undefined);
  return {
    kind: "direction",
    dialect: "drawing",
    prefix: prefixOf(paragraph),
    ...propertiesRange(paragraph),
    ...(segment && { segment }),
    ...(isOn(attribute("rtl")) && { rightToLeft: true }),
    ...((align === "l" || align === "r") && { align }),
  };
}

/** Reads an `a:p`. */
export function readDrawingParagraph(
  { text, part, place }: Reading,
  element: XmlElement,
  options: ParagraphOptions = {},
): DrawingParagraph {
  const content = childElements(element).filter(({ local }) => local !== "pPr" && local !== "endParaRPr");
  const items = content.flatMap(itemsOf);
  const runs = tagRuns(items);
  const details = { place, ...(options.context && { context: options.context }) };
  const segment = runs && (options.isCopy ? text.share(runs.text, details) : text.add(runs.text, details));
  if (shownText(items).trim()) part.slots.push(directionSlot(element, options, segment));
  if (runs && segment) {
    const range = { start: content[0]?.start ?? 0, end: content.at(-1)?.end ?? 0 };
    part.slots.push(runsSlot(runs, { dialect: "drawing", prefix: prefixOf(element), ...range }, segment));
  }
  return { element, items, runs, segment };
}

/** Markup Compatibility (ECMA-376-3 §7.5) repeats a `Choice` for older programs. */
export function isFallback(element: XmlElement): boolean {
  for (let parent = element.parent; parent; parent = parent.parent)
    if (parent.local === "Fallback") return true;
  return false;
}

/** The paragraphs and alt texts of a part in DrawingML: a sheet's drawing, a chart, SmartArt. Gives its root. */
export function readDrawing(reading: Reading, options: ParagraphOptions = {}): XmlElement {
  const root = parsePart(reading.part);
  for (const element of descendants(root)) {
    if (element.local !== "p") addAltText(reading, element);
    else
      readDrawingParagraph(reading, element, { ...options, isCopy: options.isCopy || isFallback(element) });
  }
  return root;
}
