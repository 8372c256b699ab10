import type { Range } from "@isoglot/model";
import { isVerbatim, type Piece } from "./pieces.js";

const URL_CHARACTER = String.raw`[\w!#$%&'*+,./:;=?@~\\-]`;
const FILE_EXTENSION =
  "md|mdx|txt|html?|css|[cm]?[jt]sx?|json|ya?ml|toml|xml|csv|vue|py|rb|sh|png|jpe?g|gif|svg|pdf|zip|exe|docx?|xlsx?";

/** Addresses, paths and file names in running text. A sentence's closing punctuation is not part of one. */
export const ADDRESS = [
  String.raw`\b(?:[a-z][a-z\d+]{1,15}://|mailto:|www\.)(?:${URL_CHARACTER}|\(${URL_CHARACTER}*\))*(?:[\w/=#]|\(${URL_CHARACTER}*\))`,
  String.raw`(?<![\w.+-])[\w.+-]{1,64}@[a-z\d-]+(?:\.[a-z\d-]+)+`,
  String.raw`(?<![^\s("'\[])(?:(?:\.{1,2}|~)/|/(?=[\w.-]+/)|[A-Z]:\\)[\w./\\@-]*[\w/]`,
  String.raw`(?<![\w./@-])(?![A-Z][a-z]+\.js\b)[\w./@-]{1,200}\.(?:${FILE_EXTENSION})\b`,
].join("|");

export const ADDRESSES = new RegExp(ADDRESS, "g");

function cut(source: string, start: number, end: number): Piece[] {
  return end > start ? [{ kind: "text", start, end, text: source.slice(start, end) }] : [];
}

/**
 * Makes an atom of each stretch of the source that a global pattern matches, whatever pieces it was read as.
 * A match in the group `silent` gives a silent atom. One that would cut into markup is passed over.
 */
export function protect(source: string, pieces: readonly Piece[], pattern: RegExp): Piece[] {
  const from = pieces[0]?.start ?? 0;
  const waiting = pieces.toReversed();
  const done: Piece[] = [];
  const isEdge = (piece: Piece, edge: keyof Range, offset: number) =>
    piece[edge] === offset || isVerbatim(piece);
  for (const match of source.slice(from, pieces.at(-1)?.end ?? 0).matchAll(pattern)) {
    const start = from + match.index;
    const end = start + match[0].length;
    const firstIndex = waiting.findLastIndex((piece) => piece.end > start);
    done.push(...waiting.splice(firstIndex + 1).reverse());
    const lastIndex = waiting.findLastIndex((piece) => piece.end >= end);
    const [first, last] = [waiting[firstIndex], waiting[lastIndex]];
    if (!first || !last || !isEdge(first, "start", start) || !isEdge(last, "end", end)) continue;
    waiting.length = lastIndex;
    done.push(...cut(source, first.start, start));
    done.push({ kind: "atom", start, end, silent: match.groups?.silent !== undefined });
    waiting.push(...cut(source, end, last.end));
  }
  return [...done, ...waiting.reverse()].map((piece) =>
    piece.kind === "span" ? { ...piece, children: protect(source, piece.children, pattern) } : piece,
  );
}
