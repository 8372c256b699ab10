// The bilingual layout: each paragraph stays, and its translation follows it as a paragraph of its own.
import type { FrameCell, Passage, Range, TextFrame, TwinSlot } from "@isoglot/model";
import { attributeOf, childElements, findChild, type XmlElement } from "@isoglot/platform/xml";
import type { DocumentText } from "../ooxml/document-text.js";
import { type OfficePackage, parsePart } from "../ooxml/office-package.js";
import { firstChild } from "../ooxml/text-styles.js";
import type { ParagraphTraits } from "./styles.js";

/** Describes a list's item, and gives nothing for any other paragraph. */
export type ListIndents = (traits: ParagraphTraits) => TwinSlot["item"];

const GRAPHICS = new Set(["drawing", "pict", "object", "AlternateContent"]);
/** Such a content control holds one value, and Word would refuse or drop a second paragraph in it. */
const SINGLE_VALUES = ["text", "dataBinding", "date", "dropDownList", "comboBox"];

const leftOf = (properties: XmlElement | undefined) => {
  const indent = findChild(properties, "ind");
  return attributeOf(indent, "left") ?? attributeOf(indent, "start");
};

export function readListIndents(office: OfficePackage, main: string): ListIndents {
  const [root] = office.related(main, "numbering").map((path) => parsePart(office.part(path)));
  const find = (parent: XmlElement | undefined, local: string, key: string, value: string | undefined) =>
    parent && childElements(parent, local).find((child) => attributeOf(child, key) === value);
  return ({ layers }) => {
    const stated = (local: string) => attributeOf(firstChild(layers, "numPr", local), "val") ?? "0";
    if (stated("numId") === "0") return undefined;
    const list = find(root, "num", "numId", stated("numId"));
    const kind = find(
      root,
      "abstractNum",
      "abstractNumId",
      attributeOf(findChild(list, "abstractNumId"), "val"),
    );
    const level = findChild(find(kind, "lvl", "ilvl", stated("ilvl")), "pPr");
    const [own, ...styled] = layers;
    const indent = Number([own, level, ...styled].map(leftOf).find(Boolean)) || 0;
    return { indent, isStyled: firstChild(styled, "numPr") !== undefined };
  };
}

function graphicsIn(parent: XmlElement): [number, number][] {
  return childElements(parent).flatMap((child): [number, number][] =>
    GRAPHICS.has(child.local) && !findChild(child, "Choice", "r")
      ? [[child.start, child.end]]
      : graphicsIn(child),
  );
}

function blockOf(paragraph: XmlElement): XmlElement {
  const control = paragraph.parent?.local === "sdtContent" ? paragraph.parent.parent : undefined;
  return control && SINGLE_VALUES.some((local) => findChild(control, "sdtPr", local)) ? control : paragraph;
}

function keepOriginals(cells: FrameCell[], text: DocumentText): void {
  for (const paragraph of cells.flatMap(({ paragraphs }) => paragraphs))
    if (paragraph.segment) paragraph.original = text.textOf(paragraph.segment);
}

/** A box must hold both languages. It may grow for that, but the original is never shrunk. */
export function measureTwice(frames: TextFrame[], text: DocumentText): void {
  for (const frame of frames.filter(({ dialect }) => dialect === "word")) {
    frame.keepsSize = true;
    // Labels and figures in neighbouring cells cannot be padded to the height of two paragraphs, so they are reported.
    if (frame.cells.length > 1) frame.isElastic = true;
    // Columns that are made with tabs still line up, each language on a line of its own.
    if (frame.flows && frame.cells.length === 1) continue;
    keepOriginals(frame.cells, text);
  }
}

/** Both languages push the text down. Nobody expects them to keep to one page. */
export function passagesTwice(passages: Passage[], text: DocumentText): Passage[] {
  const drawn = passages.filter(({ drawings }) => drawings.length > 0);
  for (const { cells } of drawn.flatMap(({ blocks }) => blocks)) keepOriginals(cells, text);
  return drawn.map((passage) => ({ ...passage, isOnlyPage: false }));
}

/** Gathers the twins of one part. A content control's end is known only once the part has been read. */
export class Twins {
  private readonly indents: ListIndents;
  private readonly found: (Pick<TwinSlot, "keeps" | "item"> & { first: Range; last: Range })[] = [];

  constructor(indents: ListIndents) {
    this.indents = indents;
  }

  /** Takes the paragraphs of one sentence. */
  add(paragraphs: { element: XmlElement; traits: ParagraphTraits }[]): void {
    const [first, last] = [paragraphs[0], paragraphs.at(-1)];
    if (first?.element.local !== "p" || !last) return;
    const keeps = paragraphs.flatMap(({ element }) => graphicsIn(element));
    const previous = this.found.at(-1);
    if (previous?.first === blockOf(first.element)) previous.keeps?.push(...keeps);
    else
      this.found.push({
        first: blockOf(first.element),
        last: blockOf(last.element),
        keeps,
        item: this.indents(first.traits),
      });
  }

  slots(): TwinSlot[] {
    return this.found.map(({ first, last, keeps, item }) => ({
      kind: "twin",
      form: "word",
      start: first.start,
      end: last.end,
      ...(keeps?.length && { keeps }),
      ...(item && { item }),
    }));
  }
}
