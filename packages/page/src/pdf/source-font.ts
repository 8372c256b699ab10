import { PDFArray, type PDFDict, PDFNumber, type PDFObject } from "@cantoo/pdf-lib";
import type { Box } from "@isoglot/model";
import { type CodeLength, codeValue, embeddedCodeLength, predefinedCodeLength } from "./cmap.js";
import {
  asDict,
  dictAt,
  entryAt,
  itemsOf,
  nameAt,
  numberAt,
  numbersAt,
  numbersOf,
  streamText,
} from "./objects.js";

const DEFAULT_CID_WIDTH = 1000;
const LAST_CID = 0xffff;

/** What PDFium knows of one character code. Lengths are in ems, with y upward. */
export interface Probed {
  text: string;
  advance: number;
  ink: Box;
}

/** A font of the source document. */
export interface SourceFont {
  dict: PDFDict;
  /** The reference to `dict`, where it has one. */
  entry: PDFObject;
  descriptor: PDFDict | undefined;
  vertical: boolean;
  codeLength: CodeLength;
  /** In ems. PDFium rounds widths, so the file's own are used wherever it states them. */
  statedAdvance(code: string): number | undefined;
  probed: Map<string, Probed>;
}

/** ISO 32000-1 §9.7.4.3. */
function cidWidths(descendant: PDFDict | undefined): Map<number, number> {
  const widths = new Map<number, number>();
  const items = itemsOf(entryAt(descendant, "W"));
  const numberOf = (item: PDFObject | undefined) => (item instanceof PDFNumber ? item.asNumber() : 0);
  for (let at = 0; at + 1 < items.length; ) {
    const [first, second] = [Math.max(numberOf(items[at]), 0), items[at + 1]];
    if (second instanceof PDFArray) {
      for (const [step, width] of numbersOf(second).entries()) widths.set(first + step, width);
      at += 2;
    } else {
      const last = Math.min(numberOf(second), LAST_CID);
      for (let cid = first; cid <= last; cid++) widths.set(cid, numberOf(items[at + 2]));
      at += 3;
    }
  }
  return widths;
}

function compositeFont(dict: PDFDict) {
  const descendant = asDict(itemsOf(entryAt(dict, "DescendantFonts"))[0]);
  const encoding = nameAt(dict, "Encoding");
  const embedded = streamText(entryAt(dict, "Encoding"));
  const widths = encoding === "Identity-H" ? cidWidths(descendant) : undefined;
  const usual = numberAt(descendant, "DW") ?? DEFAULT_CID_WIDTH;
  return {
    descriptor: dictAt(descendant, "FontDescriptor"),
    vertical: encoding ? /(^|-)V$/.test(encoding) : /\/WMode\s+1\b/.test(embedded),
    codeLength: encoding ? predefinedCodeLength(encoding) : embeddedCodeLength(embedded),
    statedAdvance: (code: string) => widths && (widths.get(codeValue(code)) ?? usual) / 1000,
  };
}

function simpleFont(dict: PDFDict) {
  const widths = numbersAt(dict, "Widths");
  const first = numberAt(dict, "FirstChar") ?? 0;
  const unit = (nameAt(dict, "Subtype") === "Type3" && numbersAt(dict, "FontMatrix")[0]) || 1 / 1000;
  return {
    descriptor: dictAt(dict, "FontDescriptor"),
    vertical: false,
    codeLength: () => 1,
    statedAdvance(code: string) {
      const width = widths[code.charCodeAt(0) - first];
      return width === undefined ? undefined : width * unit;
    },
  };
}

const fonts = new WeakMap<PDFDict, SourceFont>();

export function sourceFont(dict: PDFDict, entry: PDFObject): SourceFont {
  let font = fonts.get(dict);
  if (!font) {
    const metrics = nameAt(dict, "Subtype") === "Type0" ? compositeFont(dict) : simpleFont(dict);
    font = { dict, entry, probed: new Map(), ...metrics };
    fonts.set(dict, font);
  }
  return font;
}

export function splitCodes(font: SourceFont, bytes: string): string[] {
  const codes: string[] = [];
  for (let at = 0; at < bytes.length; ) {
    const length = font.codeLength(bytes.charCodeAt(at));
    codes.push(bytes.slice(at, at + length));
    at += length;
  }
  return codes;
}
