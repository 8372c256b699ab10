import { LineBreaker } from "linebreak";

/** Scripts written without spaces, whose words only a dictionary can find (UAX #14, class SA). */
const UNSPACED_RUN = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]+/gu;
const BETWEEN_HANGUL = /^[\p{sc=Hangul}\p{N}]\p{sc=Hangul}$/u;

let words: Intl.Segmenter | undefined;

/** The offsets at which a new line may start. */
export function findBreakPoints(text: string): Set<number> {
  const points = new Set<number>();
  const breaker = new LineBreaker(text);
  for (let found = breaker.nextBreak(); found; found = breaker.nextBreak()) {
    // Korean may break inside a word, but reads better broken at its spaces.
    if (!BETWEEN_HANGUL.test(text.slice(found.position - 1, found.position + 1))) points.add(found.position);
  }
  for (const run of text.matchAll(UNSPACED_RUN)) {
    words ??= new Intl.Segmenter("th", { granularity: "word" });
    for (const { index } of words.segment(run[0])) if (index > 0) points.add(run.index + index);
  }
  return points;
}
