import { splitSentences } from "@isoglot/text";
import { flatten, KEPT } from "../bare-text.js";
import type { MarkedPiece } from "../place-spans.js";

/** One code unit of a sentence, or a piece that the model must not touch. */
export interface Unit extends MarkedPiece {
  isKept?: boolean;
}

/** Given more than this at once, these models leave parts out. */
const LONGEST_SENTENCE = 400;
/** Where a longer one is cut, the best first. */
const CUTS = [/[;:；：] ?/g, /, |[，、]/g, / /g, /\P{M}(?=\P{M})/gu];

/** What a tokenizer would flatten, and what would be taken for a stand-in or for one of its own tokens. */
const UNSAFE = String.raw`[^\S \u00a0\u202f]+| {2,}|[\p{Cc}\uFFFC]|\bX\d+\b|</s>|<pad>|<unk>`;

export const bareText = (units: readonly Unit[]) =>
  units.map((unit) => (unit.isKept ? KEPT : unit.text)).join("");

function unitsOf(source: string, canRead: (text: string) => boolean): Unit[] {
  const unread = [...new Set(source)].filter((character) => !canRead(character));
  const unreadClass = `[${unread.map((character) => `\\u{${character.codePointAt(0)?.toString(16)}}`).join("")}]`;
  // A letter that the model cannot read takes its whole word along.
  const unreadWord = String.raw`(?<![\p{L}\p{M}])\p{sc=Latin}*(?=\p{sc=Latin})${unreadClass}[\p{sc=Latin}\p{M}]*`;
  const { text, cover, kept } = flatten(source, new RegExp(`(${UNSAFE}|${unreadWord}|${unreadClass}+)`, "u"));
  const waiting = kept.values();
  return text.split("").map((character, index) => {
    const piece = character === KEPT ? waiting.next().value : undefined;
    return piece ? { ...piece, isKept: true } : { text: character, spans: cover[index] ?? [] };
  });
}

function shorten(sentence: string): string[] {
  if (sentence.length <= LONGEST_SENTENCE) return [sentence];
  const middle = sentence.length / 2;
  const [cut = Math.floor(middle)] = CUTS.flatMap((pattern) =>
    [...sentence.matchAll(pattern)]
      .map((match) => match.index + match[0].length)
      .filter((offset) => Math.abs(offset - middle) < middle / 2)
      .sort((a, b) => Math.abs(a - middle) - Math.abs(b - middle)),
  );
  return [sentence.slice(0, cut), sentence.slice(cut)].flatMap(shorten);
}

/** A segment as the sentences that a model takes one at a time. Together they hold all of it. */
export function cutSentences(source: string, canRead: (text: string) => boolean): Unit[][] {
  const units = unitsOf(source, canRead);
  // To the splitter, a kept line break or tab ends a sentence, and a mark after a full stop belongs before the cut.
  const shown = units
    .map(({ text, isKept }) => (isKept ? (/^\s+$/.test(text) && /[^ ]/.test(text) ? "\n" : KEPT) : text))
    .join("")
    .replace(/(?<=[.!?。])\uFFFC+/g, (marks) => " ".repeat(marks.length))
    .replace(/(?<=[.!?] +)\uFFFC/g, "X");
  let end = 0;
  return splitSentences(shown)
    .flatMap(shorten)
    .map(({ length }) => {
      end += length;
      return units.slice(end - length, end);
    });
}
