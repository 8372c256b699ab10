import { attributeOf, textOf, type XmlElement } from "@isoglot/platform/xml";
import { type AtomItem, piecesOf, type RunItem, SIGN, shownText } from "../ooxml/run-items.js";

/** Fields whose result is a number, a date, a name or another program's data (ECMA-376 §17.16.5). */
const COMPUTED = new Set(
  `PAGE NUMPAGES SECTION SECTIONPAGES PAGEREF NOTEREF SEQ LISTNUM AUTONUM AUTONUMLGL AUTONUMOUT DATE TIME
  CREATEDATE SAVEDATE PRINTDATE EDITTIME REVNUM NUMWORDS NUMCHARS FILENAME FILESIZE TEMPLATE AUTHOR LASTSAVEDBY
  USERNAME USERINITIALS USERADDRESS MERGEFIELD ADDRESSBLOCK GREETINGLINE MERGEREC MERGESEQ NEXT CITATION ADDIN
  SYMBOL EQ`.split(/\s+/),
);

/** A bare number does not tell a translator what it counts. */
const MEANINGS: Record<string, string> = {
  PAGE: "page number",
  PAGEREF: "page number",
  NUMPAGES: "number of pages",
  SECTIONPAGES: "number of pages",
  NOTEREF: "footnote mark",
};

/** The parts of fields that cannot be paired keep their order among themselves. */
export const FIELD_ORDER = "field";

interface OpenField {
  code: string;
  /** The paragraph's items and the element that holds its first run. */
  items: RunItem[];
  container?: XmlElement;
  /** Indexes of its first item, and of the first of its result. */
  start: number;
  result?: number;
}

const typeOf = (code: string) => /^\s*(\w*)/.exec(code)?.[1]?.toUpperCase() ?? "";

/** A result that has words is translated inside its sentence. Any other field is one atom. */
export function fieldItems(code: string, open: RunItem[], result: RunItem[], close: RunItem[]): RunItem[] {
  const hasWords = result.some((item) => item.kind === "text" && /\p{L}/u.test(item.text));
  if (hasWords && !COMPUTED.has(typeOf(code))) {
    return [{ kind: "open", pieces: piecesOf(open) }, ...result, { kind: "close", pieces: piecesOf(close) }];
  }
  const pieces = piecesOf([...open, ...result, ...close]);
  if (typeOf(code) === "FORMCHECKBOX")
    return [{ kind: "atom", role: "marker", pieces, text: SIGN, meaning: "check box" }];
  // A field with no result, such as an index entry, takes no room in the sentence.
  const role = result.length > 0 || COMPUTED.has(typeOf(code)) ? "word" : "marker";
  return [{ kind: "atom", role, pieces, text: shownText(result), meaning: MEANINGS[typeOf(code)] }];
}

/** Follows the complex fields of one part (ECMA-376 §17.16.18), which can reach over many paragraphs. */
export class Fields {
  private readonly open: OpenField[] = [];

  get inContents(): boolean {
    return this.open.some(({ code }) => typeOf(code) === "TOC");
  }

  /** Adds a `fldChar` or an `instrText` to a paragraph's items, and folds up the field that it ends. */
  add(items: RunItem[], element: XmlElement, atom: AtomItem): void {
    const container = element.parent?.parent;
    const type = attributeOf(element, "fldCharType");
    const field = this.open.at(-1);
    items.push({ ...atom, order: FIELD_ORDER });
    if (type === "begin") this.open.push({ code: "", items, container, start: items.length - 1 });
    else if (!field) return;
    else if (type === "separate") {
      field.result = items.length;
      if (container !== field.container) field.container = undefined;
    } else if (type === "end") {
      this.open.pop();
      if (field.items === items && container === field.container) fold(field);
    } else field.code += textOf(element);
  }
}

function fold({ code, items, start, result }: OpenField): void {
  const close = items.splice(-1);
  const shown = items.splice(result ?? items.length);
  items.push(...fieldItems(code, items.splice(start), shown, close));
}
