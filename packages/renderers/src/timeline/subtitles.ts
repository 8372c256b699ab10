import { clockTime, escapeXmlText, type TimeSpan } from "@isoglot/model";
import { wrapCue } from "../splice/prose/write-cue.js";

export interface Cue extends TimeSpan {
  text: string;
}

/** In Latin letters, as broadcasters' guidelines have it. A cue has two lines. */
const LINE_WIDTH = 42;
const SHORTEST_CUE = 1;
/** Less than two whole lines, since words seldom break at the very middle. */
const CUE_WIDTH = 74;

function cueTexts(text: string, language: string): string[] {
  const linesOf = (words: string, width: number) =>
    wrapCue(words, width, language)
      .split("\n")
      .map((line) => line.trim());
  return linesOf(text, CUE_WIDTH).map((cue) => linesOf(cue, LINE_WIDTH).join("\n"));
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
