// Apertium's stream format. A tag between words would hide them from its grammar rules, so spans travel
// as word-bound blanks, `[[s:1]]red[[/]]`, which follow their word wherever the rules move it.
import { type InlineToken, parseInline, printInline } from "@isoglot/model";
import { type MarkedPiece, placeSpans } from "../place-spans.js";

export interface Encoded {
  source: string;
  stream: string;
  /** What Apertium must not touch, by the number that stands for it in the stream. */
  kept: MarkedPiece[];
}

/** An unknown word, which Apertium passes through and treats as a name. */
const STAND_IN = "Xqz";
/** Stands for a kept piece while the text is cut into words. */
const KEPT = "\uFFFC";
const UNSAFE = /([^\S ]+| {2,}|[~\p{Cc}\uFFFC\uFFFF]|xqz(?=\d))/iu;
const WORD_OR_CHARACTER = /[\p{L}\p{N}][\p{L}\p{M}\p{N}]*(?:['’.,-][\p{L}\p{M}\p{N}]+)*|./gsu;
const OUTPUT =
  /\[\[(?<bound>[^\]]*)\]\]|\[k(?<blank>\d+)\]|xqz(?<standIn>\d+)z|\.?\[\]|\\(?<escaped>.)|(?<plain>[^[\\x.]+|.)/gisu;

const escaped = (text: string) => text.replace(/[\\[\]^$/<>@{}]/g, "\\$&");

/** Where the span that opens at `start` closes, if it holds no word to bind it to. */
function wordlessEnd(tokens: InlineToken[], start: number, id: number): number | undefined {
  for (let index = start + 1; index < tokens.length; index++) {
    const token = tokens[index];
    if (token?.kind === "text" && /[\p{L}\p{N}]/u.test(token.text)) return undefined;
    if (token?.kind === "close" && token.id === id) return index;
  }
  return undefined;
}

/** The bare text, with the spans that cover each of its code units. */
function flatten(source: string) {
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
      for (const [place, piece] of token.text.split(UNSAFE).entries()) (place % 2 ? keep : add)(piece);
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
function standsFree(text: string, index: number): boolean {
  return /[ ("“‘«]/.test(text[index - 1] ?? " ") && /[ )"”’».,;:!?]/.test(text[index + 1] ?? " ");
}

export function encode(source: string): Encoded {
  const { text, cover, kept } = flatten(source);
  let next = 0;
  const stream = text.replace(WORD_OR_CHARACTER, (word, index: number) => {
    if (word === KEPT) {
      const isWord = kept[next]?.text.includes("<x") && standsFree(text, index);
      return isWord ? `${STAND_IN}${next++}z` : `[k${next++}]`;
    }
    const spans = new Set(cover.slice(index, index + word.length).flat());
    if (spans.size === 0 || !/^[\p{L}\p{N}]/u.test(word)) return escaped(word);
    return `[[${[...spans].map((id) => `s:${id}`).join("; ")}]]${escaped(word)}[[/]]`;
  });
  // The full stop ends the last sentence for the tagger, and the empty blank marks it as not the author's.
  return { source, stream: `${stream}.[]`, kept };
}

export function decode({ source, kept }: Encoded, output: string): string {
  const pieces: MarkedPiece[] = [];
  let spans: number[] = [];
  // Apertium leaves two spaces where it drops a word. The source's own runs of spaces are among the kept.
  for (const { groups = {} } of output.replace(/ {2,}/g, " ").trim().matchAll(OUTPUT)) {
    const piece = kept[Number(groups.blank ?? groups.standIn)];
    const text = groups.escaped ?? groups.plain;
    if (groups.bound !== undefined) spans = (groups.bound.match(/\d+/g) ?? []).map(Number);
    else if (piece) pieces.push(piece);
    else if (text) pieces.push({ text, spans });
  }
  return placeSpans(source, pieces);
}
