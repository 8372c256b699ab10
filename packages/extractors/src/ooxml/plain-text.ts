import { escapeXmlAttribute, hasWords, InlineBuilder, type InlineSlot, type Range } from "@isoglot/model";
import { attributeRange, findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import type { DocumentText } from "./document-text.js";
import { type OfficePackage, type Part, parsePart } from "./office-package.js";

/** Where text is being read, and where it goes. */
export interface Reading {
  office: OfficePackage;
  text: DocumentText;
  part: Part;
  place: string;
}

/** Office fills alt text with the path or the address that a picture came from. */
const FILE_OR_ADDRESS =
  /^([a-z]:\\|\\\\|(https?|file|cid):)|^\S+\.(png|jpe?g|gif|bmp|[ew]mf|tiff?|svg|eps)$/i;

/** The alt texts of a shape or picture, and a link's tip. */
const DESCRIBING_ATTRIBUTES = new Map([
  ["docPr", ["title", "descr"]],
  ["cNvPr", ["title", "descr"]],
  ["hlinkClick", ["tooltip"]],
]);

export const mayDescribe = ({ local }: XmlElement) => DESCRIBING_ATTRIBUTES.has(local);

/** Text without formatting. Equal texts share a segment. The first group of `keep` is left as it is. */
function addPlainText(
  { text, part, place }: Reading,
  value: string,
  where: Range & Pick<InlineSlot, "escape" | "longest">,
  role: string,
  keep?: RegExp,
): void {
  const builder = new InlineBuilder<string>(escapeXmlAttribute);
  for (const [index, piece] of (keep ? value.split(keep) : [value]).entries()) {
    if (index % 2) builder.atom(escapeXmlAttribute(piece));
    else builder.text(piece);
  }
  const tagged = builder.finish();
  if (!hasWords(tagged.text) || FILE_OR_ADDRESS.test(value)) return;
  const segment = text.share(tagged.text, { place, context: { role } });
  if (where.longest && value.length * 2 > where.longest) text.limit(segment, where.longest);
  part.slots.push({ kind: "inline", segment, tags: tagged.tags, ...where });
}

/** White space at the edges stays out of the segment. */
function trimmed(source: string, { start, end }: Range, value: string): { value: string; range: Range } {
  const raw = source.slice(start, end);
  const range = { start: end - raw.trimStart().length, end: start + raw.trimEnd().length };
  return { value: value.trim(), range };
}

export function addElementText(reading: Reading, element: XmlElement | undefined, role: string): void {
  if (!element) return;
  const content = { start: element.contentStart, end: element.contentEnd };
  const { value, range } = trimmed(reading.part.source, content, textOf(element));
  addPlainText(reading, value, { ...range, escape: "xml-text" }, role);
}

/** `name` includes any prefix. */
export function addAttributeText(
  reading: Reading,
  element: XmlElement,
  name: string,
  role: string,
  { keep, longest }: { keep?: RegExp; longest?: number } = {},
): void {
  const whole = element.attributes[name] && attributeRange(reading.part.source, element, name);
  if (!whole) return;
  const { value, range } = trimmed(reading.part.source, whole, element.attributes[name] ?? "");
  addPlainText(
    reading,
    value,
    { ...range, escape: "xml-attribute", ...(longest && { longest }) },
    role,
    keep,
  );
}

/** Takes any element, and reads it if it is one of DrawingML's that describe something. */
export function addAltText(reading: Reading, element: XmlElement): void {
  const names = DESCRIBING_ATTRIBUTES.get(element.local);
  if (names) for (const name of names) addAttributeText(reading, element, name, "alt text");
}

export function corePropertiesPath(office: OfficePackage): string | undefined {
  return office.related("", "core-properties")[0];
}

/** The document's title property. Read it last, so that it shares the segment of a title on the page. */
export function readTitle(office: OfficePackage, text: DocumentText): void {
  const path = corePropertiesPath(office);
  if (!path) return;
  const part = office.part(path);
  const title = findChild(parsePart(part), "title");
  // A content control may be bound to it, and have claimed it already.
  if (!title || part.slots.some(({ start }) => start === title.contentStart)) return;
  addElementText({ office, text, part, place: "title property" }, title, "title");
}
