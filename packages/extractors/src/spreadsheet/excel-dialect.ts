import { parseReference } from "./area.js";
import {
  type ColumnMention,
  type Dialect,
  IDENTIFIER,
  matchAt,
  readCommonToken,
  readTokens,
  type TableToken,
  type Token,
  unquoteSheet,
} from "./tokens.js";

// The grammar is in [MS-XLSX] §2.2.2.
const SHEET = String.raw`[^\s'"!:,;(){}\[\]+\-*/^&=<>%@#$]+`;
/** In `A1:Data!B2` the colon joins two cells, not two sheets. */
const PREFIX = new RegExp(
  String.raw`('(?:[^']|'')+'|\[[^\[\]]+\](?:${SHEET}(?::${SHEET})?)?|(?![A-Z]{1,3}\d+:)${SHEET}(?::${SHEET})?)!`,
  "y",
);
const CELL = String.raw`\$?[a-z]{1,3}\$?\d+`;
const REFERENCE = new RegExp(
  String.raw`(?:${CELL}(?::${CELL})?|\$?[a-z]{1,3}:\$?[a-z]{1,3}|\$?\d+:\$?\d+)(?![\p{L}\p{N}_.(\[!])`,
  "iuy",
);
/** Common tokens, and no longer token begins with one. */
const LONE_SYMBOLS = "(),+-*/&=^";
const SPECIFIER = /\[((?:'.|[^'[\]]|\[(?:'.|[^'[\]])*\])*)\]/sy;
const INNER_SPECIFIER = /\[((?:'.|[^'[\]])*)\]/gs;

function readTable(formula: string, start: number): TableToken | undefined {
  const table = matchAt(IDENTIFIER, formula, start)?.[0];
  const open = start + (table?.length ?? 0);
  const specifier = matchAt(SPECIFIER, formula, open)?.[1];
  if (specifier === undefined) return undefined;
  const columns: ColumnMention[] = [];
  const items: string[] = [];
  const add = (text: string, offset: number, bare: boolean) => {
    const range = { start: open + 1 + offset, end: open + 1 + offset + text.length };
    if (text.startsWith("#")) items.push(text.toLowerCase());
    else if (text) columns.push({ name: text.replace(/'(.)/gs, "$1"), bare, ...range });
  };
  if (/^\s*@?\[/.test(specifier)) {
    for (const inner of specifier.matchAll(INNER_SPECIFIER)) add(inner[1] ?? "", inner.index + 1, false);
  } else if (specifier.startsWith("@")) add(specifier.slice(1), 1, true);
  else add(specifier, 0, false);
  return { kind: "table", table, columns, items, start, end: open + specifier.length + 2 };
}

function readUnprefixed(formula: string, start: number): Token {
  const text = matchAt(REFERENCE, formula, start)?.[0];
  const reference = text && parseReference(text);
  if (reference) return { kind: "reference", reference, start, end: start + text.length };
  return readTable(formula, start) ?? readCommonToken(formula, start);
}

function readToken(formula: string, start: number): Token {
  const symbol = formula.charAt(start);
  if (LONE_SYMBOLS.includes(symbol)) return { kind: "symbol", symbol, start, end: start + 1 };
  const prefix = matchAt(PREFIX, formula, start)?.[1];
  if (prefix === undefined) return readUnprefixed(formula, start);
  const end = start + prefix.length;
  const token = { ...readUnprefixed(formula, end + 1), start };
  const names = unquoteSheet(prefix);
  // Other files are numbered from 1; `[0]` is this one.
  if (names === "[0]") return token;
  if (names.includes("[")) return { ...token, external: true };
  return { sheets: [{ names: names.split(":"), start, end }], ...token };
}

export const EXCEL_DIALECT: Dialect = {
  tokenize: (formula) => readTokens(formula, readToken),
  tokenizeAddress: (address) => readTokens(address, readToken),
  sheetEnd: /!/,
  separator: ",",
  stringQuote: "string",
};
