import { type CueSlot, parseInline, printInline, stripTags } from "@isoglot/model";
import { type SlotContext, writeInline } from "../slot-writer.js";
import { escapeMarkup } from "./escapes.js";
import { onOneLine, withoutControls } from "./line-breaks.js";

const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\u3000-\u303f\u30fc\uff01-\uff60]/gu;
const UNSPACED =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Khmer}\p{sc=Lao}\p{sc=Myanmar}、。，！？]$/u;
/** A break after punctuation is worth this many columns of imbalance. */
const PUNCTUATION_BONUS = 6;

export const columnsOf = (text: string) =>
  text.replace(/\p{M}/gu, "").length + (text.match(WIDE)?.length ?? 0);

/** The offsets at which a line may start: after a space, or between words of a script that has none. */
function breakPoints(text: string, language: string): number[] {
  const afterSpaces = [...text.matchAll(/ +(?=[^\s?!:;»])/g)].map((match) => match.index + match[0].length);
  if (![...text].some((character) => UNSPACED.test(character))) return afterSpaces;
  const betweenWords = [...new Intl.Segmenter(language, { granularity: "word" }).segment(text)]
    .filter(({ isWordLike, index }) => isWordLike && UNSPACED.test(text.charAt(index - 1)))
    .map(({ index }) => index);
  return [...afterSpaces, ...betweenWords];
}

/** Where to start lines so that they are as few as the width allows, and about equally long. */
function balance(text: string, width: number, language: string): number[] {
  const total = columnsOf(text);
  const count = Math.ceil(total / width);
  const points = count > 1 ? breakPoints(text, language) : [];
  const chosen: number[] = [];
  for (let line = 1; line < count; line++) {
    const from = chosen.at(-1) ?? 0;
    const cost = (point: number) => {
      const before = text.slice(0, point).trimEnd();
      const overflows =
        columnsOf(before.slice(from)) > width || columnsOf(text.slice(point)) > width * (count - line);
      const bonus = /[.,;:!?、。，！？]$/.test(before) ? PUNCTUATION_BONUS : 0;
      return Math.abs(columnsOf(before) - (total * line) / count) - bonus + (overflows ? width : 0);
    };
    const [best] = points.filter((point) => point > from).sort((a, b) => cost(a) - cost(b));
    if (best !== undefined) chosen.push(best);
  }
  return chosen;
}

export function wrapCue(text: string, width: number, language: string): string {
  const points = balance(stripTags(text), width, language);
  let offset = 0;
  const tokens = parseInline(text).map((token) => {
    if (token.kind !== "text") return token;
    const cuts = points.map((point) => point - offset).filter((cut) => cut > 0 && cut <= token.text.length);
    offset += token.text.length;
    const lines = [0, ...cuts].map((cut, index) => token.text.slice(cut, cuts[index]));
    return { ...token, text: lines.join("\n") };
  });
  return printInline(tokens);
}

/** SubRip has no escapes. Only an arrow on a line that begins like a time could be mistaken for a timing. */
const escapeSrt = (words: string) => words.replace(/(\d:\d\d[,.]\d+\s*)-->/g, "$1→");

export function writeCue(slot: CueSlot, context: SlotContext): string | undefined {
  const translation = context.changed(slot.segment);
  if (translation === undefined) return undefined;
  const endsLine = (part: string) => {
    const tag = slot.tags?.[Number(/^<x(\d+)\/>$/.exec(part)?.[1]) - 1];
    return Array.isArray(tag) && /[\r\n]/.test(context.markup(tag));
  };
  const passages = [""];
  for (const part of onOneLine(withoutControls(translation)).split(/(<x\d+\/>)/)) {
    if (endsLine(part)) passages.push(part, "");
    else passages[passages.length - 1] += part;
  }
  const text = passages.map((passage) => wrapCue(passage.trim(), slot.width, context.target)).join("");
  const written = writeInline(text, slot.tags, slot.format === "vtt" ? escapeMarkup : escapeSrt, context);
  // An empty line would end the cue.
  const lines = written.split(/\r\n?|\n/).map((line) => line.trim());
  return lines.filter(Boolean).join(context.lineEnd);
}
