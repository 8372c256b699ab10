import { hasWords, InlineBuilder, type Piece } from "@isoglot/model";
import { textOf, type XmlElement } from "@isoglot/platform/xml";
import { isCellProse } from "@isoglot/text";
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

/** A page header or footer has a segment each for its left, centre and right. */
export function addPageHeader(site: Site, element: XmlElement): void {
  const role = element.local.endsWith("Header") ? "header" : "footer";
  const place = `${site.place}, ${role}`;
  const sections = sectionsOf(decodeXstring(textOf(element)));
  const pieces = sections.flatMap((tokens) => sectionPieces(tokens, { ...site, place }, role));
  const limit = { length: MAX_LENGTH, excess: "keep-source", place } as const;
  spliceContent(site.part, element, pieces, { escape: "xstring-text", limit });
}
