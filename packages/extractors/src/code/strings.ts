import type { Node } from "@babel/types";
import type { Range } from "@isoglot/model";
import { ADDRESSES } from "@isoglot/text";
import {
  LINE_WRAP,
  type Piece,
  pairTags,
  readPieces,
  TEMPLATE_CODE,
  type TextSyntax,
} from "../text/pieces.js";
import { protect } from "../text/protect.js";
import { rangeOf } from "./parse-code.js";

/** The text of a string, a template or a sum of strings. The code between its parts is held in atoms. */
export interface StringText {
  quote: string;
  pieces: Piece[];
  /** The expressions that it does not read as text. */
  inner: Node[];
}

function decodeEscape(written: string): string {
  if (!/^\\[ux]/.test(written)) return written.slice(1);
  return String.fromCodePoint(
    ...(written.match(/[\da-f]+/gi) ?? []).map((digits) => Number.parseInt(digits, 16)),
  );
}

const STRING: TextSyntax = {
  pattern: new RegExp(
    [
      String.raw`(?<silent>(?:\\(?:[nrtbfv]|\d+|x[01].|u00[01].|\r\n|[\r\n]))+|${LINE_WRAP}|</?[a-zA-Z][^<>]*>)`,
      String.raw`(?<atom>${TEMPLATE_CODE}|\{[\w.]+\}|%(?:\d\$)?[sdifoOc]\b|\$\d|&#?\w+;)`,
      String.raw`\\u[dD][89abAB]..\\u....|\\u\{\w+\}|\\u....|\\x..|\\[^]`,
    ].join("|"),
    "gu",
  ),
  decode: decodeEscape,
};

function piecesOf(source: string, parts: readonly Range[]): Piece[] {
  const pieces = parts.flatMap((part, index): Piece[] => {
    const words = readPieces(source, part, STRING);
    const previous = parts[index - 1];
    return previous ? [{ kind: "atom", start: previous.end, end: part.start }, ...words] : words;
  });
  return protect(source, pairTags(source, pieces), ADDRESSES);
}

function termsOf(node: Node): Node[] {
  const isSum = node.type === "BinaryExpression" && node.operator === "+";
  if (!isSum) return [node];
  return [...(node.left.extra?.parenthesized ? [node.left] : termsOf(node.left)), node.right];
}

export function readString(source: string, node: Node): StringText | undefined {
  if (node.type === "TemplateLiteral") {
    return { quote: "`", pieces: piecesOf(source, node.quasis.map(rangeOf)), inner: node.expressions };
  }
  // In `"You have " + count + " new messages"` the middle can move as one, since it ends and starts a string.
  const terms = termsOf(node);
  const strings = terms.filter(
    (term) => term.type === "StringLiteral" && !(terms.length > 1 && term.extra?.parenthesized),
  );
  const ranges = strings.map(rangeOf);
  const [quote, ...others] = new Set(ranges.map(({ start }) => source.charAt(start)));
  if (!quote || others.length > 0) return undefined;
  const parts = ranges.map(({ start, end }) => ({ start: start + 1, end: end - 1 }));
  return { quote, pieces: piecesOf(source, parts), inner: terms.filter((term) => !strings.includes(term)) };
}
