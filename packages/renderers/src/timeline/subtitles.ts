import { clockTime, escapeXmlText, type TimeSpan } from "@isoglot/model";

export interface Cue extends TimeSpan {
  text: string;
}

/** In Latin letters, as broadcasters' guidelines have it. A cue has two lines. */
const LINE_WIDTH = 42;
const SHORTEST_CUE = 1;
const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/gu;
/** A break after punctuation is worth this much unevenness. */
const PUNCTUATION_BONUS = 8;

const widthOf = (text: string) => text.length + (text.match(WIDE)?.length ?? 0);

/** The pieces between which a line may break: words with their punctuation, also where no spaces part them. */
function unbreakablePieces(text: string, language: string): string[] {
  const pieces: string[] = [];
  for (const { segment, isWordLike } of new Intl.Segmenter(language, { granularity: "word" }).segment(text)) {
    const last = pieces.at(-1) ?? "";
    const afterSpace = last.endsWith(" ") && !/^[!?:;»]/.test(segment);
    const unspaced = isWordLike && /[\p{L}\p{M}、，。！？]$/u.test(last);
    pieces.push(afterSpace || unspaced ? segment : (pieces.pop() ?? "") + segment);
  }
  return pieces;
}

/** Splits pieces into `count` runs of nearly equal width. */
function splitEvenly(pieces: readonly string[], count: number): string[][] {
  if (count <= 1 || pieces.length <= 1) return [[...pieces]];
  const ideal = widthOf(pieces.join("")) / count;
  let [width, cut, leastCost] = [0, 1, Infinity];
  for (const [index, piece] of pieces.slice(0, -1).entries()) {
    width += widthOf(piece);
    const cost = Math.abs(width - ideal) - (/\p{P}\s*$/u.test(piece) ? PUNCTUATION_BONUS : 0);
    if (cost < leastCost) [cut, leastCost] = [index + 1, cost];
  }
  return [pieces.slice(0, cut), ...splitEvenly(pieces.slice(cut), count - 1)];
}

const linesOf = (pieces: readonly string[]) =>
  splitEvenly(pieces, widthOf(pieces.join("").trim()) > LINE_WIDTH ? 2 : 1).map((line) =>
    line.join("").trim(),
  );

/** The fewest cues whose lines all fit. */
function cueTexts(text: string, language: string): string[] {
  const pieces = unbreakablePieces(text, language);
  const widest = Math.max(LINE_WIDTH, ...pieces.map(widthOf));
  for (let count = Math.ceil(widthOf(text) / (2 * LINE_WIDTH)); ; count++) {
    const cues = splitEvenly(pieces, count).map(linesOf);
    const fits = cues.flat().every((line) => widthOf(line) <= widest);
    if (fits || count >= pieces.length) return cues.map((lines) => lines.join("\n"));
  }
}

/** Splits long sentences into cues that can be read, sharing each one's time by the amount of text. */
export function toCues(sentences: readonly Cue[], language: string, duration: number): Cue[] {
  return sentences.flatMap(({ text, start, end }, index) => {
    const until = Math.min(Math.max(end, start + SHORTEST_CUE), sentences[index + 1]?.start ?? duration);
    const texts = cueTexts(text, language);
    const timeAfter = (count: number) =>
      start + ((until - start) * texts.slice(0, count).join("").length) / texts.join("").length;
    return texts.map((part, place) => ({ text: part, start: timeAfter(place), end: timeAfter(place + 1) }));
  });
}

export function printVtt(cues: readonly Cue[]): string {
  const blocks = cues.map(
    ({ start, end, text }) => `${clockTime(start)} --> ${clockTime(end)}\n${escapeXmlText(text)}\n`,
  );
  return ["WEBVTT\n", ...blocks].join("\n");
}

/** SubRip has no escapes, so an invisible word joiner keeps players from taking text for a tag or a time. */
const asSrtText = (text: string) => text.replace(/<(?=\/?[a-z])|\{(?=\\)|--(?=>)/gi, "$&\u2060");

export function printSrt(cues: readonly Cue[]): string {
  const time = (seconds: number) => clockTime(seconds).replace(".", ",");
  return cues
    .map(
      ({ start, end, text }, index) => `${index + 1}\n${time(start)} --> ${time(end)}\n${asSrtText(text)}\n`,
    )
    .join("\n");
}
