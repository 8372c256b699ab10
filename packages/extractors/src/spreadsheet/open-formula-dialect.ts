import { parseReference } from "./area.js";
import { EXCEL_DIALECT } from "./excel-dialect.js";
import {
  type Dialect,
  matchAt,
  readCommonToken,
  readTokens,
  type SheetMention,
  type Token,
  unquoteSheet,
} from "./tokens.js";

// The grammar is in ODF 1.3 part 4, §5.8.
const BRACKETED = /\[((?:'(?:[^']|'')*'|[^\]'])*)\]/y;
const CORNER = /('(?:[^']|'')*'#)?\$?('(?:[^']|'')*'|[^\s.:'$]*)\.([^\s:]*)/dg;
/** Outside formulas an address has no brackets, and a list of them has spaces. */
const BARE = /(?:'(?:[^']|'')*'|[^\s'])+/g;
/** The row separator of an array, and the operators for union and intersection. */
const SYMBOLS: Record<string, string> = { "|": ";", "~": ";", "!": ":" };

function readAddress(address: string, offset: number, start: number, end: number): Token {
  const corners = [...address.matchAll(CORNER)];
  if (corners.some(([, file]) => file)) return { kind: "name", name: address, external: true, start, end };
  const mentions = corners.flatMap((corner): SheetMention[] => {
    const [from = 0, to = 0] = corner.indices?.[2] ?? [];
    return corner[2] ? [{ names: [unquoteSheet(corner[2])], start: offset + from, end: offset + to }] : [];
  });
  const sheets = mentions.length > 0 ? mentions : undefined;
  const reference = parseReference(corners.map((corner) => corner[3]).join(":"));
  return reference
    ? { kind: "reference", reference, sheets, start, end }
    : { kind: "constant", sheets, start, end };
}

function readToken(formula: string, start: number): Token {
  const address = matchAt(BRACKETED, formula, start)?.[1];
  if (address !== undefined) return readAddress(address, start + 1, start, start + address.length + 2);
  const token = readCommonToken(formula, start);
  return token.kind === "symbol" ? { ...token, symbol: SYMBOLS[token.symbol] ?? token.symbol } : token;
}

export function tokenizeAddresses(list: string): Token[] {
  return [...list.matchAll(BARE)].map(({ 0: address, index }) =>
    readAddress(address, index, index, index + address.length),
  );
}

export const OPEN_FORMULA_DIALECT: Dialect = {
  tokenize: (formula) => readTokens(formula, readToken),
  tokenizeAddress: (address) =>
    /\.\$?[a-z]+\$?\d/i.test(address) ? tokenizeAddresses(address) : EXCEL_DIALECT.tokenize(address),
  sheetEnd: /!|^#.|\.(\$?[a-z]{1,3}\$?\d*(:.*)?)?$/i,
  separator: ";",
  stringQuote: "odf-string",
};
