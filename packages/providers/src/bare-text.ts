import { type InlineToken, parseInline, printInline } from "@isoglot/model";
import type { MarkedPiece } from "./place-spans.js";

/** Stands for a kept piece while the text is cut into words. */
export const KEPT = "\uFFFC";

/** A segment without its tags, for an engine that knows none. */
export interface BareText {
  text: string;
  /** The spans that cover each code unit of the text. */
  cover: number[][];
  /** What each `KEPT` in the text stands for, in order. */
  kept: MarkedPiece[];
}

/** Where the span that opens at `start` closes, if it holds no word to bind it to. */
function wordlessEnd(tokens: InlineToken[], start: number, id: number): number | undefined {
  for (let index = start + 1; index < tokens.length; index++) {
    const token = tokens[index];
    if (token?.kind === "text" && /[\p{L}\p{N}]/u.test(token.text)) return undefined;
    if (token?.kind === "close" && token.id === id) return index;
  }
  return undefined;
}

/** What `unsafe` captures is kept, as placeholders are. It must capture `KEPT` itself. */
export function flatten(source: string, unsafe: RegExp): BareText {
  const tokens = parseInline(source);
  const kept: MarkedPiece[] = [];
  const cover: number[][] = [];
  let text = "";
  let spans: number[] = [];
  const add = (piece: string) => {
    text += piece;
    while (cover.length < text.length) cover.push(spans);
  };
  const keep = (piece: string) => {
    kept.push({ text: piece, spans });
    add(KEPT);
  };
  let skipTo = -1;
  for (const [index, token] of tokens.entries()) {
    if (index <= skipTo) continue;
    if (token.kind === "text") {
      for (const [place, piece] of token.text.split(unsafe).entries()) (place % 2 ? keep : add)(piece);
    } else if (token.kind === "atom") keep(printInline([token]));
    else if (token.kind === "close") spans = spans.slice(0, -1);
    else {
      skipTo = wordlessEnd(tokens, index, token.id) ?? -1;
      if (skipTo < 0) spans = [...spans, token.id];
      else keep(printInline(tokens.slice(index, skipTo + 1)));
    }
  }
  return { text, cover, kept };
}

/** A placeholder that stands free is a word of the sentence; a footnote mark or a line break is not. */
export function standsFree(text: string, index: number): boolean {
  return /[ ("“‘«]/.test(text[index - 1] ?? " ") && /[ )"”’».,;:!?]/.test(text[index + 1] ?? " ");
}
