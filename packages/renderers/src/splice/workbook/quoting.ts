import { escapeXmlAttribute, escapeXmlText, type PiecesSlot, type QuotedPiece } from "@isoglot/model";

/** Excel calls a file damaged when a string in a formula is longer. */
const MAX_STRING_LENGTH = 255;

/** The start of a text, never ending in half a character. */
export function cut(text: string, length: number): string {
  return text.slice(0, length).replace(/[\ud800-\udbff]$/, "");
}

function quoteString(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

function quoteShortStrings(text: string): string {
  if (text.length <= MAX_STRING_LENGTH) return quoteString(text);
  const head = cut(text, MAX_STRING_LENGTH);
  return `(${quoteString(head)}&${quoteShortStrings(text.slice(head.length))})`;
}

function escapeColumn(name: string): string {
  return name.replace(/[[\]#'@]/g, "'$&");
}

export const QUOTES: Record<QuotedPiece["quote"], (text: string) => string> = {
  string: quoteShortStrings,
  "odf-string": quoteString,
  // Quotes are always allowed, and spare us the list of names that need them (R1C1, TRUE, 2024).
  sheet: (name) => `'${name.replaceAll("'", "''")}'`,
  column: escapeColumn,
  "bracketed-column": (name) => `[${escapeColumn(name)}]`,
};

/** In a page header `&` begins a code, and digits after a font size would be read as more of it. */
export function escapeHeaderWords(words: string, before: string): string {
  const gap = /^\d/.test(words) && /&\d+$/.test(before) ? " " : "";
  return gap + words.replaceAll("&", "&&");
}

/** ECMA-376 §22.9.2.19: `_xHHHH_` stands for a character, so text that reads like it needs escaping too. */
function escapeXstring(text: string, characters: RegExp): string {
  const code = (character: string) => `_x${character.charCodeAt(0).toString(16).padStart(4, "0")}_`;
  return text.replace(/_(?=x[\da-f]{4}_)/gi, "_x005f_").replace(characters, code);
}

/** ODF 1.3 §6.1.2: white space collapses unless it is written as elements. */
export function escapeOdfText(text: string): string {
  return escapeXmlText(text.replace(/\r\n?/g, "\n"))
    .replace(/(?<= ) +/g, (spaces) => `<text:s text:c="${spaces.length}"/>`)
    .replaceAll("\t", "<text:tab/>")
    .replaceAll("\n", "<text:line-break/>");
}

/** Each line of a cell is a paragraph, at whose start even one space needs its element. */
function escapeOdfCell(text: string): string {
  const lines = text.split(/\r\n?|\n/).map((line) => escapeOdfText(line).replace(/^ /, "<text:s/>"));
  return lines.join("</text:p><text:p>");
}

export const ESCAPES: Record<PiecesSlot["escape"], (text: string) => string> = {
  "xml-text": escapeXmlText,
  "xml-attribute": escapeXmlAttribute,
  "xstring-text": (text) => escapeXmlText(escapeXstring(text, /\r/g)),
  "xstring-attribute": (text) => escapeXmlAttribute(escapeXstring(text, /[\r\n\t]/g)),
  "odf-cell": escapeOdfCell,
};
