// Apertium's stream format. A tag between words would hide them from its grammar rules, so spans travel
// as word-bound blanks, `[[s:1]]red[[/]]`, which follow their word wherever the rules move it.
import { flatten, KEPT, standsFree } from "../bare-text.js";
import { type MarkedPiece, placeSpans } from "../place-spans.js";

export interface Encoded {
  source: string;
  stream: string;
  /** What Apertium must not touch, by the number that stands for it in the stream. */
  kept: MarkedPiece[];
}

/** An unknown word, which Apertium passes through and treats as a name. */
const STAND_IN = "Xqz";
const UNSAFE = /([^\S ]+| {2,}|[~\p{Cc}\uFFFC\uFFFF]|xqz(?=\d))/iu;
const WORD_OR_CHARACTER = /[\p{L}\p{N}][\p{L}\p{M}\p{N}]*(?:['’.,-][\p{L}\p{M}\p{N}]+)*|./gsu;
const OUTPUT =
  /\[\[(?<bound>[^\]]*)\]\]|\[k(?<blank>\d+)\]|xqz(?<standIn>\d+)z|\.?\[\]|\\(?<escaped>.)|(?<plain>[^[\\x.]+|.)/gisu;

const escaped = (text: string) => text.replace(/[\\[\]^$/<>@{}]/g, "\\$&");

export function encode(source: string): Encoded {
  const { text, cover, kept } = flatten(source, UNSAFE);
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
