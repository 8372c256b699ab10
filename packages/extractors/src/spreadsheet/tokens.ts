import type { Range } from "@isoglot/model";
import type { Reference } from "./area.js";

/** Where a formula names one sheet, or a run of sheets that is quoted as one. */
export interface SheetMention extends Range {
  names: string[];
}

export interface ColumnMention extends Range {
  name: string;
  /** `[@Price]` has no brackets of its own, and a translation may need them. */
  bare: boolean;
}

interface Located extends Range {
  sheets?: SheetMention[];
  /** It lies in another file. */
  external?: boolean;
}

export type StringToken = Located & { kind: "string"; value: string };
export type TableToken = Located & {
  kind: "table";
  table?: string;
  columns: ColumnMention[];
  items: string[];
};

export type Operand =
  | StringToken
  | TableToken
  | (Located & { kind: "constant"; value?: number })
  | (Located & { kind: "reference"; reference: Reference })
  | (Located & { kind: "name"; name: string });

/** A function's token takes in its opening bracket. Symbols are spelt as in Excel, whatever the dialect. */
export type Token =
  Operand | (Located & { kind: "function"; name: string }) | (Located & { kind: "symbol"; symbol: string });

/** What differs between Excel's formulas and OpenFormula. */
export interface Dialect {
  tokenize(formula: string): Token[];
  /** Reads the text that INDIRECT is given. */
  tokenizeAddress(address: string): Token[];
  /** Finds the end of a sheet's name in such a text. */
  sheetEnd: RegExp;
  separator: string;
  stringQuote: "string" | "odf-string";
}

export const IDENTIFIER = /[\p{L}_\\][\p{L}\p{M}\p{N}_.\\?]*/uy;
const STRING = /"([^"]*(?:""[^"]*)*)"/y;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy;
const ERROR = /#(?:N\/A|[A-Z][A-Z_/0]*[!?]?)/y;
const SYMBOL = /<>|<=|>=|./sy;

export function matchAt(pattern: RegExp, text: string, start: number): RegExpExecArray | null {
  pattern.lastIndex = start;
  return pattern.exec(text);
}

export function unquoteSheet(name: string): string {
  return name.startsWith("'") ? name.slice(1, -1).replaceAll("''", "'") : name;
}

function readWord(word: string, formula: string, start: number): Token {
  const end = start + word.length;
  if (formula[end] === "(") {
    const name = word.toUpperCase().replace(/^(_XLFN\.|_XLWS\.|COM\.MICROSOFT\.)+/, "");
    return { kind: "function", name, start, end: end + 1 };
  }
  if (/^(true|false)$/i.test(word)) return { kind: "constant", value: Number(word.length === 4), start, end };
  return { kind: "name", name: word, start, end };
}

/** Reads a token of a kind that both dialects share. It always reads at least one character. */
export function readCommonToken(formula: string, start: number): Token {
  const rangeOf = ([text]: RegExpExecArray) => ({ start, end: start + text.length });
  const string = matchAt(STRING, formula, start);
  if (string) return { kind: "string", value: (string[1] ?? "").replaceAll('""', '"'), ...rangeOf(string) };
  const number = matchAt(NUMBER, formula, start);
  if (number) return { kind: "constant", value: Number(number[0]), ...rangeOf(number) };
  const error = matchAt(ERROR, formula, start);
  if (error) return { kind: "constant", ...rangeOf(error) };
  const word = matchAt(IDENTIFIER, formula, start)?.[0];
  if (word) return readWord(word, formula, start);
  const symbol = matchAt(SYMBOL, formula, start)?.[0] ?? " ";
  return { kind: "symbol", symbol, start, end: start + symbol.length };
}

export function readTokens(formula: string, readToken: (formula: string, start: number) => Token): Token[] {
  const tokens: Token[] = [];
  let position = 0;
  while (position < formula.length) {
    const token = formula[position]?.trim() ? readToken(formula, position) : undefined;
    if (token) tokens.push(token);
    position = token?.end ?? position + 1;
  }
  return tokens;
}
