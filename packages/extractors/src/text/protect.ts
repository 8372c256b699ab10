import type { Range } from "@isoglot/model";
import { isVerbatim, type Piece } from "./pieces.js";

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
