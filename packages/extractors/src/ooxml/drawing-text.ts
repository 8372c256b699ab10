import type { DirectionSlot, Range, SegmentContext } from "@isoglot/model";
import { childElements, descendants, findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import { CODE_KEPT } from "../typed/code.js";
import { groupLines } from "../typed/lines.js";
import { drawingLooks, hasBullet } from "./drawing-looks.js";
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
import { labelsOf } from "./table-labels.js";
import { contextOf, runsSlot, type TaggedRuns } from "./tag-runs.js";
import { addOthers, joinParagraphs, lineOf, readTypedRuns } from "./typed-runs.js";

/** What the spelling checker and the editor note on a run. */
const NOISE = new Set(["lang", "altLang", "dirty", "err", "noProof", "smtClean", "smtId", "bmk", "rtl"]);

const FIELDS: Record<string, string> = { slidenum: "slide number" };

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
  /** The paragraph's properties, then those that it inherits from lists, layouts and masters. */
  layersOf?(paragraph: XmlElement): (XmlElement | undefined)[];
}

export const isOn = (value: string | undefined) => value === "1" || value === "true" || value === "on";

const formatOfRun = formatReader((properties) => formatKey(properties, (name) => NOISE.has(name)));

function itemsOf(child: XmlElement): RunItem[] {
  const format = formatOfRun(child);
  const content = findChild(child, "t");
  const text = content ? textOf(content) : "";
  const pieces = [rangeOf(child)];
  if (child.local === "br") return [{ kind: "atom", role: "separator", pieces, text: "\n", format }];
  if (child.local !== "r") {
    const meaning = child.local === "fld" ? FIELDS[child.attributes.type ?? ""] : "equation";
    return [{ kind: "atom", role: "word", pieces, text, format, meaning }];
  }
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

function directionSlot(
  paragraph: XmlElement,
  layers: (XmlElement | undefined)[],
  segment?: string,
): DirectionSlot {
  const attribute = (name: string) => layers.find((layer) => layer?.attributes[name])?.attributes[name];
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

function readItems(element: XmlElement, options: ParagraphOptions, followsCode: boolean) {
  const content = childElements(element).filter(({ local }) => local !== "pPr" && local !== "endParaRPr");
  const items = content.flatMap(itemsOf);
  const layers = options.layersOf?.(element) ?? [findChild(element, "pPr")];
  const typed = readTypedRuns(items, { lookOf: drawingLooks(layers), followsCode });
  const range = { start: content[0]?.start ?? 0, end: content.at(-1)?.end ?? 0 };
  return { element, items, layers, typed, range, startsCode: typed.isCode && !followsCode };
}

/** Reads the `a:p` elements of one shape or cell, over which a sentence may have been typed. */
export function readDrawingParagraphs(
  { text, part, place }: Reading,
  elements: XmlElement[],
  options: ParagraphOptions = {},
): DrawingParagraph[] {
  let followsCode = false;
  const paragraphs = elements.map((element) => {
    const paragraph = readItems(element, options, followsCode);
    if (paragraph.items.length > 0) followsCode = Boolean(paragraph.typed.isCode);
    return paragraph;
  });
  const add = (runs: TaggedRuns) => {
    const labels = elements[0] && labelsOf(elements[0], runs.text);
    const details = {
      place,
      ...contextOf(runs, labels ? { ...options.context, ...labels } : options.context),
    };
    return options.isCopy ? text.share(runs.text, details) : text.add(runs.text, details);
  };
  // A copy is matched with its original paragraph by paragraph.
  const sentences = groupLines(paragraphs, ({ typed, layers }) =>
    options.isCopy ? undefined : lineOf(typed, "", hasBullet(layers)),
  );
  return sentences.flatMap((sentence) => {
    joinParagraphs(sentence.map(({ typed }) => typed));
    const whole = sentence[0]?.typed.runs;
    const segment = whole && add(whole);
    return sentence.map(({ element, items, layers, typed, range, startsCode }) => {
      const { runs } = typed;
      addOthers(typed, add);
      if (startsCode) text.warn({ code: "text-kept", message: CODE_KEPT, place });
      if (shownText(items).trim() && !typed.isCode) part.slots.push(directionSlot(element, layers, segment));
      if (runs && segment)
        part.slots.push(runsSlot(runs, { dialect: "drawing", prefix: prefixOf(element), ...range }, segment));
      return { element, items, runs, segment };
    });
  });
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
      readDrawingParagraphs(reading, [element], {
        ...options,
        isCopy: options.isCopy || isFallback(element),
      });
  }
  return root;
}
