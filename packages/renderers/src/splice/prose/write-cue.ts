import { type CueSlot, cutLines, parseInline, printInline, stripTags } from "@isoglot/model";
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

/** libass takes these for themselves. A word joiner keeps a backslash from making a line break of the next letter. */
const escapeAss = (words: string) => words.replace(/\\(?=[Nnh{}]|$)/g, "\\\u2060").replace(/[{}]/g, "\\$&");

const ESCAPES = { srt: escapeSrt, vtt: escapeMarkup, xml: escapeMarkup, ass: escapeAss };

/** The part of a segment's text that one of its cues shows. A cue is never left empty: it repeats the one before. */
export function cueText({ line }: Pick<CueSlot, "line">, text: string): string {
  const whole = onOneLine(withoutControls(text));
  if (!line) return whole;
  return (
    cutLines(whole, line.ends)
      .slice(0, line.index + 1)
      .findLast((part) => stripTags(part).trim()) ?? whole
  );
}

export function writeCue(slot: CueSlot, context: SlotContext): string | undefined {
  const translation = context.changed(slot.segment);
  if (translation === undefined) return undefined;
  const { format, lineBreak, line, tags } = slot;
  const endsLine = (part: string) => {
    const tag = tags?.[Number(/^<x(\d+)\/>$/.exec(part)?.[1]) - 1];
    return (
      Array.isArray(tag) &&
      (lineBreak ? context.markup(tag).includes(lineBreak) : /[\r\n]/.test(context.markup(tag)))
    );
  };
  // The lines of a drawing are seen together, so there none is repeated.
  const isDrawn = format === "xml" && lineBreak === undefined;
  const own =
    isDrawn && line
      ? (cutLines(onOneLine(withoutControls(translation)), line.ends)[line.index] ?? "")
      : cueText(slot, translation);
  const passages = [""];
  for (const part of own.split(/(<x\d+\/>)/)) {
    if (endsLine(part)) passages.push(part, "");
    else passages[passages.length - 1] += part;
  }
  const text = passages.map((passage) => wrapCue(passage.trim(), slot.width, context.target)).join("");
  const escapeWords = (words: string) =>
    lineBreak ? ESCAPES[format](words).replace(/ ?\n/g, lineBreak) : ESCAPES[format](words);
  // Text that only looks like one of our tags is held as a string, and in XML needs escaping like any other.
  const written = writeInline(
    text,
    format === "xml" ? tags?.map((tag) => (typeof tag === "string" ? escapeMarkup(tag) : tag)) : tags,
    escapeWords,
    context,
  );
  if (format === "xml" || format === "ass") return written;
  // An empty line would end the cue.
  const lines = written.split(/\r\n?|\n/).map((each) => each.trim());
  return lines.filter(Boolean).join(context.lineEnd);
}
