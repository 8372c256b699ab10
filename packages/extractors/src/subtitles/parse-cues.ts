import { IsoglotError, type Range } from "@isoglot/model";
import { secondsOf } from "./sentences.js";

const TIME = String.raw`-?(?:\d+:)?\d+:\d+(?:[,.:]\d+)?`;
const TIMING = new RegExp(String.raw`^\s*(${TIME})\s*-->\s*(${TIME})(?:\s|$)`);
const BROKEN_TIMING = /^\s*\d+:\d\d\S*[,.]\d+\s*[-–—=]+\s?>|^\s*\S+\s*-->\s*\d+:\d\d/;

export type SubtitleFormat = "srt" | "vtt";

/** The lines of a cue's text, and its times in seconds. */
export interface Passage {
  lines: Range[];
  start?: number;
  end?: number;
}

export interface Subtitles {
  /** A SubRip cue with an empty line in it gives two, of which the second has no times. */
  passages: Passage[];
  /** The lines of each WebVTT comment. */
  notes: Range[][];
  /** Where the first block stands that has words, but belongs to no cue. */
  stray?: number;
}

/** People also leave a space on the line between two blocks. */
const isCueText = (lines: readonly { text: string }[], number: number) =>
  !/^\s*(NOTE|STYLE|REGION)\b/.test(lines[number]?.text ?? "") && !TIMING.test(lines[number + 1]?.text ?? "");

export function parseCues(source: string, format: SubtitleFormat): Subtitles {
  const name = format === "srt" ? "SubRip" : "WebVTT";
  const lines = [...source.matchAll(/([^\r\n]*)(?:\r*\n|\r|$)/g)].map(({ 1: text = "", index }) => ({
    text,
    index,
  }));
  const subtitles: Subtitles = { passages: [], notes: [] };
  let passage: Range[] | undefined;
  let timed = false;
  /** The keyword of the WebVTT block that is open, where it is no cue. */
  let block: string | undefined;
  for (const [number, { text, index }] of lines.entries()) {
    const line = { start: index + text.length - text.trimStart().length, end: index + text.trimEnd().length };
    const isLabel = TIMING.test(lines[number + 1]?.text ?? "") && (!passage || /^\s*\d+\s*$/.test(text));
    if (TIMING.test(text)) {
      timed = true;
      passage = [];
      const [, start = "", end = ""] = TIMING.exec(text) ?? [];
      subtitles.passages.push({ lines: passage, start: secondsOf(start), end: secondsOf(end) });
    } else if (BROKEN_TIMING.test(text)) {
      const cause = "a timing must be two times with --> between them";
      throw new IsoglotError("syntax-error", `Malformed ${name} at line ${number + 1}, column 1: ${cause}.`);
    } else if (format === "vtt" && passage && text !== "" && text.trim() === "") {
      // Only an empty line ends a WebVTT cue. Automatic captions hold a row free with a space.
      if (passage.length > 0 && !isCueText(lines, number + 1)) passage = undefined;
    } else if (text.trim() === "") [passage, block] = [undefined, undefined];
    else if (!isLabel && (passage || (timed && format === "srt"))) {
      if (!passage) subtitles.passages.push({ lines: [] });
      passage = subtitles.passages.at(-1)?.lines;
      passage?.push(line);
    } else if (!isLabel) {
      const [lead = "", keyword] = (!block && /^\s*(WEBVTT|NOTE|STYLE|REGION)\b */.exec(text)) || [];
      block ??= keyword;
      if (keyword === "NOTE")
        subtitles.notes.push([{ start: Math.min(index + lead.length, line.end), end: line.end }]);
      else if (block === "NOTE") subtitles.notes.at(-1)?.push(line);
      else if (!block && /\p{L}/u.test(text)) subtitles.stray ??= index;
    }
  }
  if (!timed && subtitles.stray !== undefined) {
    throw new IsoglotError("wrong-format", `This is not ${name}: no line has a timing with --> in it.`);
  }
  return subtitles;
}
