import { type Range, type SegmentContext, stripTags } from "@isoglot/model";
import { attributeRange, childElements, textOf, type XmlElement } from "@isoglot/platform/xml";
import { isCellProse } from "@isoglot/text";
import type { PictureUse } from "../inner-pictures/hand-back.js";
import { tagPlainText } from "../spreadsheet/wording.js";
import { openScope } from "../text/scope.js";
import { labelSegment, type TableCell } from "../text/table-labels.js";
import { groupLines } from "../typed/lines.js";
import { addSentence, type OdfParagraph, type Paragraphs, readParagraph } from "./paragraph.js";
import type { OdfPart } from "./part.js";
import { pictureOf } from "./pictures.js";
import { readLooks } from "./styles.js";
import { placeCells } from "./table-cells.js";
import { TextLooks } from "./text-looks.js";

/** Deleted text, and what holds code or data. */
const SKIPPED = new Set([
  "text:tracked-changes",
  "table:tracked-changes",
  "office:scripts",
  "office:binary-data",
  "math",
]);

/** Elements whose content is plain text, with its role. */
const PLAIN: Record<string, string> = {
  "svg:title": "alt text",
  "svg:desc": "alt text",
  "dc:title": "title",
  "dc:subject": "subject",
  "dc:description": "description",
  "text:index-title-template": "heading",
  "presentation:header-decl": "header",
  "presentation:footer-decl": "footer",
};

const ATTRIBUTES: Record<string, string[]> = {
  "table:help-message": ["table:title"],
  "table:error-message": ["table:title"],
  "text:a": ["office:title"],
  "form:button": ["form:label"],
  "form:checkbox": ["form:label"],
  "form:radio": ["form:label"],
  "form:fixed-text": ["form:label"],
  "text:alphabetical-index-mark": ["text:string-value", "text:key1", "text:key2"],
  "text:toc-mark": ["text:string-value"],
};

const ROLES: Record<string, string> = {
  "office:annotation": "comment",
  "text:note": "footnote",
  "presentation:notes": "speaker notes",
  "style:header": "header",
  "style:footer": "footer",
};

const MAX_HEADING_CONTEXT = 120;

/** Where in the document the reader is. */
export interface Position {
  /** A slide, a cell or a part. Without it, paragraphs are counted. */
  place?: string;
  role?: string;
  /** The cells of the nearest table, and the one that is being read. */
  cells?: Map<XmlElement, TableCell>;
  cell?: TableCell;
}

/** Sees each element first, and gives the children that are still to be read; nothing leaves it all to the reader. */
export type Intercept = (element: XmlElement, position: Position) => [XmlElement[], Position] | undefined;

export interface TextOptions {
  /** The root of styles.xml. */
  styles?: XmlElement;
  skipHidden?: boolean;
}

const isParagraph = ({ name }: XmlElement) => name === "text:p" || name === "text:h";

/** Reads the running text of one part, in document order. */
export class TextReader {
  private readonly paragraphs: Paragraphs;
  private readonly intercept?: Intercept;
  private paragraphCount = 0;
  private slideCount = 0;
  private heading?: string;
  /** For the paragraphs that are still to come: those that each one's sentence was typed over, or none but for the first. */
  private readonly ahead = new Map<XmlElement, OdfParagraph[]>();
  /** The places where a listing begins. */
  readonly listings: string[] = [];
  readonly pictures: PictureUse[] = [];
  private followsCode = false;

  constructor(part: OdfPart, intercept?: Intercept, { styles, skipHidden }: TextOptions = {}) {
    const textLooks = new TextLooks(part.root, styles);
    this.paragraphs = { part, scope: openScope(part.source), looks: readLooks(part), textLooks, skipHidden };
    this.intercept = intercept;
  }

  read(element: XmlElement, outer: Position): void {
    if (SKIPPED.has(element.name) || SKIPPED.has(element.local)) return;
    const [children, position] = this.intercept?.(element, outer) ?? this.readElement(element, outer);
    for (const child of children) this.read(child, position);
  }

  private readElement(element: XmlElement, outer: Position): [XmlElement[], Position] {
    const { name, attributes } = element;
    const isTitle = name === "text:h" || attributes["presentation:class"] === "title";
    const position: Position = {
      place: outer.place,
      role: isTitle ? "heading" : (ROLES[name] ?? outer.role),
      cells: name === "table:table" ? placeCells(element) : outer.cells,
      // A note that hangs on a cell is not part of it.
      cell: name in ROLES ? undefined : (outer.cells?.get(element) ?? outer.cell),
    };
    if (name === "draw:page") position.place = `slide ${++this.slideCount}`;
    if (name === "style:master-page")
      position.place = `master page ${attributes["style:display-name"] ?? attributes["style:name"]}`;
    if (this.paragraphs.skipHidden && this.paragraphs.textLooks.hides(element)) return [[], position];
    const children = childElements(element);
    // A cell of a number shows that number, however it is spelt.
    const isValue =
      element.local.endsWith("table-cell") && (attributes["office:value-type"] ?? "string") !== "string";
    if (isValue) return [children.filter((child) => child.name !== "text:p"), position];

    if (isParagraph(element)) this.readParagraph(element, position);
    if (name === "draw:image")
      this.pictures.push(...pictureOf(element, this.about(position).place, this.paragraphs.part.path));
    const role = PLAIN[name];
    if (role)
      this.readPlain(
        textOf(element),
        { start: element.contentStart, end: element.contentEnd },
        { ...position, role },
        "xml-text",
      );
    for (const attribute of ATTRIBUTES[name] ?? []) {
      const range = attributeRange(this.paragraphs.part.source, element, attribute);
      if (range) this.readPlain(attributes[attribute] ?? "", range, position, "xml-attribute");
    }
    return [children, position];
  }

  private about({ place, role }: Position): { place: string; context?: SegmentContext } {
    const heading = role === "heading" ? undefined : this.heading;
    const context = { ...(heading && { heading }), ...(role && { role }) };
    return {
      place: place ?? `paragraph ${Math.max(this.paragraphCount, 1)}`,
      ...((heading || role) && { context }),
    };
  }

  /** Reads a paragraph together with the neighbours after it, which may go on with its sentence. */
  private readAhead(first: XmlElement): void {
    const siblings = first.parent ? childElements(first.parent) : [first];
    let followsCode = false;
    const read = siblings.slice(siblings.indexOf(first)).map((element) => {
      const paragraph = isParagraph(element)
        ? readParagraph(element, this.paragraphs, followsCode)
        : undefined;
      if (element.children.length > 0) followsCode = Boolean(paragraph?.isCode);
      return { element, paragraph };
    });
    for (const group of groupLines(read, ({ paragraph }) => paragraph?.line)) {
      const lines = group.flatMap(({ paragraph }) => paragraph ?? []);
      for (const [index, { element }] of group.entries()) this.ahead.set(element, index === 0 ? lines : []);
    }
  }

  private readParagraph(paragraph: XmlElement, position: Position): void {
    this.paragraphCount++;
    if (!this.ahead.has(paragraph)) this.readAhead(paragraph);
    const lines = this.ahead.get(paragraph) ?? [];
    this.ahead.delete(paragraph);
    const about = this.about(position);
    const isCode = Boolean(lines[0]?.isCode);
    if (isCode && !this.followsCode) this.listings.push(about.place);
    if (paragraph.children.length > 0) this.followsCode = isCode;
    const { part } = this.paragraphs;
    const sentences = lines.flatMap((line) => line.sentences);
    for (const own of lines.length > 1 ? [sentences] : sentences.map((sentence) => [sentence]))
      addSentence(part, own, (text) => {
        const segment = { text, ...about };
        labelSegment(segment, position.cell);
        return part.addSegment(segment);
      });
    const text = sentences[0]?.text;
    if (text && position.role === "heading") this.heading = stripTags(text).slice(0, MAX_HEADING_CONTEXT);
  }

  private readPlain(
    value: string,
    range: Range,
    position: Position,
    escaping: "xml-text" | "xml-attribute",
  ): void {
    if (!isCellProse(value)) return;
    const { part } = this.paragraphs;
    const { text, tags: atoms } = tagPlainText(value.trim());
    const segment = part.addSegment({ text, ...this.about(position) });
    part.slots.push({ kind: "pieces", escape: escaping, pieces: [{ segment, atoms }], ...range });
  }
}
