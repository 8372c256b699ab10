import type { SegmentContext } from "@isoglot/model";
import { attributeOf, findChild, type XmlElement } from "@isoglot/platform/xml";
import { isFallback, isOn, propertiesRange, readDrawingParagraphs } from "../ooxml/drawing-text.js";
import { parsePart } from "../ooxml/office-package.js";
import { isPictureReference, notePicture } from "../ooxml/pictures.js";
import { addAltText, addAttributeText, mayDescribe, type Reading } from "../ooxml/plain-text.js";
import { prefixOf, type RunItem, shownText } from "../ooxml/run-items.js";
import { labelsOf } from "../ooxml/table-labels.js";
import { contextOf, runsSlot, shownTags, type TaggedRuns } from "../ooxml/tag-runs.js";
import { firstChild } from "../ooxml/text-styles.js";
import { addOthers } from "../ooxml/typed-runs.js";
import { CODE_KEPT } from "../typed/code.js";
import { type BoundLine, isBound } from "./bound-controls.js";
import { type ContentsEntry, type Listed, linkContents, shownSentence } from "./contents.js";
import { Fields } from "./fields.js";
import type { WordDefaults } from "./measured-paragraph.js";
import { contentOf, itemsOf } from "./paragraph-items.js";
import { formatOfRun } from "./run-content.js";
import { Sentences, type WordParagraph } from "./sentences.js";
import { StoryFrames } from "./story-frames.js";
import type { ParagraphTraits } from "./styles.js";
import { type ListIndents, Twins } from "./twins.js";

/** In characters. Word refuses a file that holds a longer one. */
const LONGEST_TIP = 260;
const LONGEST_CHOICE = 255;

/** Attributes that a reader sees, by element: the attribute's local name, what it is, and any limit. */
const SHOWN_ATTRIBUTES = new Map<string, readonly [string, string, number?]>([
  ["hyperlink", ["tooltip", "link tip", LONGEST_TIP]],
  ["tblCaption", ["val", "alt text"]],
  ["tblDescription", ["val", "alt text"]],
  ["listItem", ["displayText", "list choice", LONGEST_CHOICE]],
  ["listEntry", ["val", "list choice", LONGEST_CHOICE]],
  ["textpath", ["string", "watermark"]],
  ...["shape", "rect", "roundrect", "oval", "group"].map((name) => [name, ["alt", "alt text"]] as const),
]);

/** Nothing more is needed of these once they are read, so a long document never stands in memory as a tree. */
const DROPPED = new Set(["p", "tr", "tbl"]);
const NEAR_SIDES: Record<string, "left" | "start"> = { right: "left", end: "start" };
const NOTES = new Set(["footnote", "endnote", "comment"]);
/** Tables of contents and of figures list headings and captions, which are shorter than this. */
const LONGEST_LISTED = 500;

export interface WordDocument {
  traitsOf(properties?: XmlElement): ParagraphTraits;
  bound: BoundLine[];
  defaults: WordDefaults;
  skipHidden?: boolean;
  /** Only in the bilingual layout. */
  listIndents?: ListIndents;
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

const holdsBound = (paragraph: XmlElement) => contentOf(paragraph).some(isBound);

/** Reads one part that holds paragraphs: the body, a header, the footnotes. */
export class Story {
  private readonly reading: Reading;
  private readonly document: WordDocument;
  private readonly fields = new Fields();
  private readonly entries: ContentsEntry[] = [];
  private readonly listed = new Map<string, Listed>();
  private readonly frames: StoryFrames;
  private readonly sentences: Sentences;
  private readonly twins?: Twins;
  private heading?: string;
  private paragraphs = 0;

  constructor(reading: Reading, document: WordDocument) {
    this.reading = reading;
    this.document = document;
    this.frames = new StoryFrames(reading, document.defaults);
    this.twins = document.listIndents && new Twins(document.listIndents);
    this.sentences = new Sentences(document, (paragraphs) => this.addSentence(paragraphs));
  }

  read(): void {
    parsePart(this.reading.part, {
      consume: (element) => {
        this.sentences.pass(element);
        this.visit(element);
        this.frames.pass(element);
        return DROPPED.has(element.local);
      },
    });
    this.sentences.flush();
    this.frames.finish();
    linkContents(this.entries, this.listed);
    for (const slot of this.twins?.slots() ?? []) this.reading.part.slots.push(slot);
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
      readDrawingParagraphs(this.at(element), [element], { isCopy: isFallback(element) });
    } else if (local === "p" || isInnerParagraph(element)) this.readParagraph(element);
    else if (shown) {
      const [wanted, role, longest] = shown;
      const name = Object.keys(element.attributes).find(
        (key) => key === wanted || key.endsWith(`:${wanted}`),
      );
      if (name) addAttributeText(this.at(element), element, name, role, { longest });
    } else if (local === "tblPr" && element.parent?.local === "tbl" && !this.twins)
      this.addTableDirection(element);
    else if (isPictureReference(element)) this.addPicture(element);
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
    const traits = this.document.traitsOf(findChild(element, "pPr"));
    const isEntry = wasInContents || this.fields.inContents;
    const range = { start: content[0]?.start ?? 0, end: content.at(-1)?.end ?? 0 };
    const staysWhole = ancestor(element, isBound) !== undefined;
    this.sentences.add({ reading, element, range, items, traits, isEntry, staysWhole });
  }

  /** Takes one paragraph, or those that share a sentence. */
  private addSentence(paragraphs: WordParagraph[]): void {
    const last = paragraphs.at(-1);
    const reading = paragraphs[0]?.reading ?? this.reading;
    if (last?.startsCode) reading.text.warn({ code: "text-kept", message: CODE_KEPT, place: reading.place });
    const segment = last && !last.isEntry ? this.addSegments(last, reading) : undefined;
    for (const paragraph of paragraphs) this.placeParagraph(paragraph, segment);
    if (last && (last.typed.runs || holdsBound(last.element))) this.twins?.add(paragraphs);
  }

  private placeParagraph(paragraph: WordParagraph, segment: string | undefined): void {
    const { reading, element, range, items, traits, typed } = paragraph;
    const { runs, others } = typed;
    if (runs) {
      const prefix = prefixOf(ancestor(element, ({ local }) => local === "p") ?? element);
      const place = { dialect: "word" as const, prefix, ...range };
      if (segment) reading.part.slots.push(runsSlot(runs, place, segment));
      else this.entries.push({ reading, runs, others, place });
    }
    if (element.local === "p" && !typed.isCode && (runs || !this.twins))
      this.addDirection(element, items, traits, segment);
    if (element.local === "p")
      this.frames.add(reading.place, { element, items, runs: segment ? runs : undefined, segment }, traits);
  }

  private addPicture(reference: XmlElement): void {
    const [run, paragraph] = ["r", "p"].map((name) => ancestor(reference, ({ local }) => local === name));
    const isHidden =
      run && this.document.traitsOf(findChild(paragraph, "pPr")).lookOf(formatOfRun(run)).isHidden;
    if (!isHidden || !this.document.skipHidden) notePicture(this.at(reference), reference);
  }

  private addSegments(
    { element, traits, typed }: WordParagraph,
    { text, place }: Reading,
  ): string | undefined {
    const { runs } = typed;
    if (!runs) return undefined;
    const labels = labelsOf(element, runs.text);
    const { heading } = this;
    const context: SegmentContext = traits.isHeading
      ? { role: "heading" }
      : { ...(heading && { heading }), ...labels };
    // A control repeats its data, or a choice from its list.
    const isCopy = isFallback(element) || ancestor(element, ({ local }) => local === "sdt");
    const add = (own: TaggedRuns) => {
      const details = {
        place,
        ...contextOf(own, traits.isHeading || heading || labels ? context : undefined),
      };
      return isCopy ? text.share(own.text, details) : text.add(own.text, details);
    };
    const segment = add(runs);
    addOthers(typed, add);
    const [shown, tags] = [shownSentence(runs), shownTags(runs)];
    const control = ancestor(element, isBound);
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
    const startValue = NEAR_SIDES[attributeOf(firstChild(traits.layers, "jc"), "val") ?? ""];
    this.reading.part.slots.push({
      kind: "direction",
      dialect: "word",
      prefix: prefixOf(paragraph),
      ...propertiesRange(paragraph),
      ...(segment && { segment }),
      ...(traits.rightToLeft && { rightToLeft: true }),
      ...(startValue && { startValue }),
    });
  }
}
