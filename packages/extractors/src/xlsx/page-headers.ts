import { hasWords, InlineBuilder, type PageHeader, type Piece, type RunStyle } from "@isoglot/model";
import { childElements, findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import { isCellProse } from "@isoglot/text";
import type { Part } from "../ooxml/office-package.js";
import { decodeXstring } from "../ooxml/rich-string.js";
import { spliceContent } from "../spreadsheet/slots.js";
import type { Site } from "./site.js";

// The codes are in ECMA-376 §18.3.1.46.
const CODE = /(&(?:"[^"]*"|K[\da-f+-]{6}|\d+|P[+-]\d+|.))/is;
const SECTION = /^&[LCR]$/;
/** A page number, a date or a file's name belongs to the sentence. The other codes only format it. */
const FIELD = /^&[PNDTFAZ&]/i;
const MAX_LENGTH = 255;

const isCode = (token: string) => token.startsWith("&") && token !== "&&";

function sectionsOf(header: string): string[][] {
  const sections: string[][] = [[]];
  for (const token of header.split(CODE).filter(Boolean)) {
    if (SECTION.test(token)) sections.push([]);
    sections.at(-1)?.push(...(token.startsWith("&") ? [token] : token.split(/(^\s+|\s+$)/).filter(Boolean)));
  }
  return sections;
}

function sectionPieces(tokens: string[], { wording, place }: Site, role: string): Piece[] {
  const isSaid = (token: string) => (token.startsWith("&") ? FIELD.test(token) : token.trim() !== "");
  const [first, last] = [tokens.findIndex(isSaid), tokens.findLastIndex(isSaid)];
  const builder = new InlineBuilder<string>((literal) => literal);
  for (const token of tokens.slice(first, last + 1)) {
    if (isCode(token)) builder.atom(token);
    else builder.text(token === "&&" ? "&" : token);
  }
  const { text, tags: atoms } = builder.finish();
  if (!hasWords(text) || !isCellProse(tokens.filter((token) => !isCode(token)).join(""))) return tokens;
  const segment = wording.shown({ text, place, context: { role } });
  return [{ segment, atoms, afterCodes: tokens.slice(0, first).join("") }, ...tokens.slice(last + 1)];
}

const roleOf = ({ local }: XmlElement) => (local.endsWith("Header") ? "header" : "footer");

/** A page header or footer has a segment each for its left, centre and right. */
export function addPageHeader(site: Site, element: XmlElement): void {
  const role = roleOf(element);
  const place = `${site.place}, ${role}`;
  const sections = sectionsOf(decodeXstring(textOf(element)));
  const pieces = sections.flatMap((tokens) => sectionPieces(tokens, { ...site, place }, role));
  const limit = { length: MAX_LENGTH, excess: "keep-source", place } as const;
  spliceContent(site.part, element, pieces, { escape: "xstring-text", limit });
}

/** Stands for a page number, a date or a name, of which only the reader's program knows the length. */
const FIELD_TEXT = "00";

const withoutCodes = (text: string) =>
  text.replace(new RegExp(CODE, "gis"), (code) => (FIELD.test(code) ? FIELD_TEXT : ""));

function codesOf(piece: Piece): string {
  if (typeof piece === "string") return piece;
  return ("afterCodes" in piece && piece.afterCodes) || "";
}

function shownPiece(piece: Piece): Piece {
  if (typeof piece === "string") return withoutCodes(piece);
  return "segment" in piece ? { segment: piece.segment, atoms: piece.atoms?.map(shownPiece) } : piece;
}

function sectionOf(pieces: Piece[], usual: RunStyle): PageHeader["sections"][number] {
  const codes = pieces.map(codesOf).join("");
  const size = Number(/&(\d+)/.exec(codes)?.[1]) || usual.size;
  const family = /&"([^",+-][^",]*)/.exec(codes)?.[1] ?? usual.family;
  return { text: pieces.map(shownPiece), style: { size, family, bold: /&B|&"[^"]*bold/i.test(codes) } };
}

/** The headers and footers of a sheet whose sections could meet. Call it once they have their slots. */
export function readPageHeaders(
  { name, root, part }: { name: string; root: XmlElement; part: Part },
  width: number,
  usual: RunStyle,
): PageHeader[] {
  const list = findChild(root, "headerFooter");
  return (list ? childElements(list) : []).flatMap((element) => {
    const slot = part.slots.findLast(({ start }) => start === element.contentStart);
    if (slot?.kind !== "pieces") return [];
    // Text in front of any section's code is in the centre.
    const sections: Record<string, Piece[]> = { L: [], C: [], R: [] };
    let side = "C";
    for (const piece of slot.pieces) {
      side = /^&([LCR])/.exec(codesOf(piece))?.[1] ?? side;
      sections[side]?.push(piece);
    }
    const all = Object.values(sections);
    if (all.filter(({ length }) => length > 0).length < 2) return [];
    const place = `sheet ${name}, ${roleOf(element)}`;
    return { place, width, sections: all.map((pieces) => sectionOf(pieces, usual)) };
  });
}
