import { type Range, type SegmentContext, stripTags } from "@isoglot/model";
import { attributeRange, childElements, textOf, type XmlElement } from "@isoglot/platform/xml";
import { isProse } from "../spreadsheet/codes.js";
import { tagPlainText } from "../spreadsheet/wording.js";
import { openScope } from "../text/scope.js";
import { addParagraph, type Paragraphs } from "./paragraph.js";
import type { OdfPart } from "./part.js";
import { readLooks } from "./styles.js";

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
}

/** Sees each element first, and gives the children that are still to be read; nothing leaves it all to the reader. */
export type Intercept = (element: XmlElement, position: Position) => [XmlElement[], Position] | undefined;

/** Reads the running text of one part, in document order. */
export class TextReader {
  private readonly paragraphs: Paragraphs;
  private readonly intercept?: Intercept;
  private paragraphCount = 0;
  private slideCount = 0;
  private heading?: string;

  constructor(part: OdfPart, intercept?: Intercept) {
    this.paragraphs = { part, scope: openScope(part.source), looks: readLooks(part) };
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
    const position = { place: outer.place, role: isTitle ? "heading" : (ROLES[name] ?? outer.role) };
    if (name === "draw:page") position.place = `slide ${++this.slideCount}`;
    if (name === "style:master-page")
      position.place = `master page ${attributes["style:display-name"] ?? attributes["style:name"]}`;
    const children = childElements(element);
    // A cell of a number shows that number, however it is spelt.
    const isValue =
      element.local.endsWith("table-cell") && (attributes["office:value-type"] ?? "string") !== "string";
    if (isValue) return [children.filter((child) => child.name !== "text:p"), position];

    if (name === "text:p" || name === "text:h") this.readParagraph(element, position);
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

  private readParagraph(paragraph: XmlElement, position: Position): void {
    this.paragraphCount++;
    const text = addParagraph(paragraph, this.paragraphs, this.about(position));
    if (text && position.role === "heading") this.heading = stripTags(text).slice(0, MAX_HEADING_CONTEXT);
  }

  private readPlain(
    value: string,
    range: Range,
    position: Position,
    escaping: "xml-text" | "xml-attribute",
  ): void {
    if (!isProse(value)) return;
    const { part } = this.paragraphs;
    const { text, tags: atoms } = tagPlainText(value.trim());
    const segment = part.addSegment({ text, ...this.about(position) });
    part.slots.push({ kind: "pieces", escape: escaping, pieces: [{ segment, atoms }], ...range });
  }
}
