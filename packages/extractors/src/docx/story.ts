import type { FrameParagraph, SegmentContext } from "@isoglot/model";
import { attributeOf, findChild, type XmlElement } from "@isoglot/platform/xml";
import { isFallback, isOn, propertiesRange, readDrawingParagraph } from "../ooxml/drawing-text.js";
import { parsePart } from "../ooxml/office-package.js";
import { addAltText, addAttributeText, mayDescribe, type Reading } from "../ooxml/plain-text.js";
import { prefixOf, type RunItem, shownText } from "../ooxml/run-items.js";
import { runsSlot, shownTags, type TaggedRuns, tagRuns } from "../ooxml/tag-runs.js";
import { type BoundLine, isBound } from "./bound-controls.js";
import { type ContentsEntry, type Listed, linkContents, shownSentence } from "./contents.js";
import { Fields } from "./fields.js";
import { contentOf, itemsOf } from "./paragraph-items.js";
import type { ParagraphTraits } from "./styles.js";
import { styleBoxParagraph, textBoxFrame } from "./text-box.js";

/** Attributes that a reader sees, by element: the attribute's local name, and what it is. */
const SHOWN_ATTRIBUTES = new Map<string, readonly [string, string]>([
  ["hyperlink", ["tooltip", "link tip"]],
  ["tblCaption", ["val", "alt text"]],
  ["tblDescription", ["val", "alt text"]],
  ["listItem", ["displayText", "list choice"]],
  ["listEntry", ["val", "list choice"]],
  ["textpath", ["string", "watermark"]],
  ...["shape", "rect", "roundrect", "oval", "group"].map((name) => [name, ["alt", "alt text"]] as const),
]);

/** Nothing more is needed of these once they are read, so a long document never stands in memory as a tree. */
const DROPPED = new Set(["p", "tr", "tbl"]);
const NOTES = new Set(["footnote", "endnote", "comment"]);
/** Tables of contents and of figures list headings and captions, which are shorter than this. */
const LONGEST_LISTED = 500;

export interface WordDocument {
  traitsOf(properties?: XmlElement): ParagraphTraits;
  bound: BoundLine[];
}

function ancestor(element: XmlElement, matches: (element: XmlElement) => boolean): XmlElement | undefined {
  let found: XmlElement | undefined = element;
  while (found && !matches(found)) found = found.parent;
  return found;
}

/** Whether an element holds runs that the paragraph around it treats as one atom. */
function isInnerParagraph(element: XmlElement): boolean {
  if (element.local === "Choice" || element.local === "Fallback")
    return findChild(element, "r") !== undefined;
  if (element.local !== "sdtContent" || !element.parent || !isBound(element.parent)) return false;
  return ancestor(element, ({ local }) => local === "p" || local === "txbxContent")?.local === "p";
}

/** Reads one part that holds paragraphs: the body, a header, the footnotes. */
export class Story {
  private readonly reading: Reading;
  private readonly document: WordDocument;
  private readonly fields = new Fields();
  private readonly entries: ContentsEntry[] = [];
  private readonly listed = new Map<string, Listed>();
  /** The paragraphs of the text box that is being read. */
  private boxed: FrameParagraph[] = [];
  private heading?: string;
  private paragraphs = 0;

  constructor(reading: Reading, document: WordDocument) {
    this.reading = reading;
    this.document = document;
  }

  read(): void {
    parsePart(this.reading.part, {
      consume: (element) => {
        this.visit(element);
        return DROPPED.has(element.local);
      },
    });
    linkContents(this.entries, this.listed);
  }

  private at(element: XmlElement): Reading {
    const note = ancestor(element, ({ local }) => NOTES.has(local));
    const paragraph = `paragraph ${this.paragraphs + 1}`;
    if (note) return { ...this.reading, place: `${note.local} ${attributeOf(note, "id")}` };
    return { ...this.reading, place: `${this.reading.place}, ${paragraph}` };
  }

  private visit(element: XmlElement): void {
    const { local } = element;
    const shown = SHOWN_ATTRIBUTES.get(local);
    if (local === "p" && element.parent?.local === "txBody") {
      readDrawingParagraph(this.at(element), element, { isCopy: isFallback(element) });
    } else if (local === "p" || isInnerParagraph(element)) this.readParagraph(element);
    else if (shown) {
      const [wanted, role] = shown;
      const name = Object.keys(element.attributes).find(
        (key) => key === wanted || key.endsWith(`:${wanted}`),
      );
      if (name) addAttributeText(this.at(element), element, name, role);
    } else if (local === "tblPr" && element.parent?.local === "tbl") this.addTableDirection(element);
    else if (local === "wsp") this.addTextBox(element);
    else if (local === "ruby") {
      const message = "Phonetic guides belong to the source text, and are left out of its translation.";
      this.reading.text.warn({ code: "text-skipped", message, place: this.at(element).place });
    } else if (mayDescribe(element)) addAltText(this.at(element), element);
  }

  private readParagraph(element: XmlElement): void {
    const reading = this.at(element);
    // Text in a box has the place of the paragraph that the box is anchored to.
    if (element.local === "p" && !ancestor(element, ({ local }) => local === "txbxContent"))
      this.paragraphs++;
    const wasInContents = this.fields.inContents;
    const content = contentOf(element);
    const items = itemsOf(content, this.fields);
    const runs = tagRuns(items);
    const traits = this.document.traitsOf(findChild(element, "pPr"));
    let segment: string | undefined;
    if (runs) {
      const paragraph = ancestor(element, ({ local }) => local === "p") ?? element;
      const range = { start: content[0]?.start ?? 0, end: content.at(-1)?.end ?? 0 };
      const place = { dialect: "word" as const, prefix: prefixOf(paragraph), ...range };
      if (wasInContents || this.fields.inContents) this.entries.push({ reading, runs, place });
      else {
        segment = this.addSegment(reading, element, runs, traits);
        reading.part.slots.push(runsSlot(runs, place, segment));
      }
    }
    if (element.local === "p") this.addDirection(element, items, traits, segment);
    if (element.parent?.parent?.local === "txbx") {
      this.boxed.push(
        styleBoxParagraph({ element, items, runs: segment ? runs : undefined, segment }, traits),
      );
    }
  }

  private addTextBox(shape: XmlElement): void {
    const { office, part, place } = this.at(shape);
    const frame = textBoxFrame(place, shape, this.boxed);
    if (frame) office.addFrame(part.path, frame);
    this.boxed = [];
  }

  private addSegment(
    { text, place }: Reading,
    element: XmlElement,
    runs: TaggedRuns,
    traits: ParagraphTraits,
  ) {
    const shown = shownSentence(runs);
    const context: SegmentContext = traits.isHeading ? { role: "heading" } : { heading: this.heading };
    const details = { place, ...((traits.isHeading || this.heading) && { context }) };
    const control = ancestor(element, isBound);
    // A control repeats its data, or a choice from its list.
    const isCopy = isFallback(element) || ancestor(element, ({ local }) => local === "sdt");
    const segment = isCopy ? text.share(runs.text, details) : text.add(runs.text, details);
    const tags = shownTags(runs);
    if (control) this.document.bound.push({ control, shown, segment, tags, place });
    if (traits.isHeading) this.heading = shown;
    if (shown.length < LONGEST_LISTED && (traits.isHeading || !this.listed.has(shown))) {
      this.listed.set(shown, { segment, tags });
    }
    return segment;
  }

  /** The first column of a right-to-left table is on the right. */
  private addTableDirection(properties: XmlElement): void {
    const flag = findChild(properties, "bidiVisual");
    this.reading.part.slots.push({
      kind: "direction",
      dialect: "word-table",
      prefix: prefixOf(properties),
      start: properties.start,
      end: properties.end,
      ...(flag && isOn(attributeOf(flag, "val") ?? "1") && { rightToLeft: true }),
    });
  }

  private addDirection(
    paragraph: XmlElement,
    items: RunItem[],
    traits: ParagraphTraits,
    segment?: string,
  ): void {
    const isSaid = (item: RunItem) => item.kind === "atom" && item.role === "word";
    if (!segment && !shownText(items).trim() && !items.some(isSaid)) return;
    this.reading.part.slots.push({
      kind: "direction",
      dialect: "word",
      prefix: prefixOf(paragraph),
      ...propertiesRange(paragraph),
      ...(segment && { segment }),
      ...(traits.rightToLeft && { rightToLeft: true }),
    });
  }
}
