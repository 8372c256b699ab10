import { parseInline } from "@isoglot/model";

/** A piece of a translation, and the spans of the source words that it came from. */
export interface MarkedPiece {
  text: string;
  spans: readonly number[];
}

interface Span {
  id: number;
  children: Span[];
}

function spanTree(source: string): Span[] {
  const root: Span = { id: 0, children: [] };
  const open = [root];
  for (const token of parseInline(source)) {
    if (token.kind === "close" && open.length > 1) open.pop();
    if (token.kind !== "open") continue;
    const span = { id: token.id, children: [] };
    open.at(-1)?.children.push(span);
    open.push(span);
  }
  return root.children;
}

/** The longest stretch that starts and ends with a piece of this span, and holds none of a rival's. */
function findStretch(pieces: MarkedPiece[], id: number, rivals: Set<number>): [number, number] | undefined {
  let best: [number, number] | undefined;
  let start: number | undefined;
  for (const [index, { spans }] of pieces.entries()) {
    if (spans.includes(id)) {
      start ??= index;
      if (!best || index + 1 - start > best[1] - best[0]) best = [start, index + 1];
    } else if (spans.some((other) => rivals.has(other))) start = undefined;
  }
  return best;
}

function wrap(pieces: MarkedPiece[], siblings: Span[]): string {
  const rest = [...pieces];
  const ids = new Set(siblings.map(({ id }) => id));
  const placed = 0;
  for (const { id, children } of siblings) {
    const stretch = findStretch(rest, id, new Set([...ids, placed]));
    if (!stretch) continue;
    const [start, end] = stretch;
    const text = `<g${id}>${wrap(rest.slice(start, end), children)}</g${id}>`;
    rest.splice(start, end - start, { text, spans: [placed] });
  }
  return rest.map(({ text }) => text).join("");
}

/**
 * Puts the source's spans round the words that came from them, each once and nested as before.
 * A span whose words have all vanished is left out.
 */
export function placeSpans(source: string, pieces: MarkedPiece[]): string {
  return wrap(pieces, spanTree(source));
}
