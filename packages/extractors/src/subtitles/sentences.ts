// A sentence that runs over several cues is translated whole, since its words change places.
import { type Range, stripTags } from "@isoglot/model";
import { ADDRESSES, endsSentence } from "@isoglot/text";
import type { Piece } from "../text/pieces.js";
import { protect } from "../text/protect.js";
import { buildRun, type Run } from "../text/runs.js";
import type { Scope } from "../text/scope.js";
import { addSpreadRuns, type CueForm } from "../text/spread-runs.js";

/** The line length that broadcasters' guidelines agree on. A cue that was wider may stay so. */
const USUAL_WIDTH = 42;
/** After a longer silence, words that move to another cue would be read far from where they are heard. */
const LONGEST_PAUSE_SECONDS = 1.5;
const MOST_CUES = 5;
/** Below this share of cues that end a sentence, the captions are a machine's, and show no sentences. */
const LEAST_PUNCTUATED = 0.15;

/** Another speaker, a line of a song or a sound starts a line of its own. */
export const OWN_LINE =
  /^(?:<(?!v[ .])[^<>]*>|\{[^{}]*\})*(?:[-–—♪♫[]|>>|&gt;&gt;|<v[ .]|\p{Lu}[\p{Lu} .'-]+: )/u;
const DASH = /^(?:[-–—]|>>|&gt;&gt;) */;

export interface Cue {
  pieces: Piece[];
  /** As they are written. */
  lines: string[];
  /** In seconds, where the file says. */
  start?: number;
  end?: number;
  /** Cues that differ in this are of different speakers, or signs. */
  voice?: string;
}

type ReadCue = Cue & { run: Run };

export const secondsOf = (clock: string): number =>
  clock
    .replace(",", ".")
    .split(":")
    .reduce((seconds, part) => seconds * 60 + Number(part), 0);

export const widthOfLines = (lines: readonly string[]): number =>
  Math.max(USUAL_WIDTH, ...lines.map((line) => line.replace(/<[^<>]*>|\{[^{}]*\}/g, "").length));

function runsOn(before: ReadCue, after: ReadCue): boolean {
  const [first, second] = [stripTags(before.run.text), stripTags(after.run.text)];
  const pause = (after.start ?? Number.NaN) - (before.end ?? Number.NaN);
  if (!(pause > -0.1 && pause <= LONGEST_PAUSE_SECONDS) || before.voice !== after.voice) return false;
  // A change of speaker, a time stamp or a note must stay in its own cue.
  if (/<x\d/.test(before.run.text + after.run.text) || OWN_LINE.test(after.lines[0] ?? "")) return false;
  if (endsSentence(first) || /[♪♫\]):…]\s*$|--$/.test(stripMarkup(before.lines.at(-1) ?? ""))) return false;
  // Chinese and Japanese subtitles often leave out the full stop, so there only a comma shows that more follows.
  return (
    /[,;、，،]$/.test(first) ||
    /^\p{Ll}/u.test(second) ||
    (/\p{Ll}$/u.test(first) && /^(?:I\b|\d)/.test(second))
  );
}

const stripMarkup = (line: string) => line.replace(/<[^<>]*>|\{[^{}]*\}/g, "");

export function addCues(scope: Scope, cues: readonly Cue[], formOf: (cue: Cue) => CueForm): void {
  const read = cues.flatMap((cue): ReadCue[] => {
    const run = buildRun(scope, protect(scope.text, cue.pieces, ADDRESSES));
    return run ? [{ ...cue, run }] : [];
  });
  const isPunctuated =
    read.filter(({ run }) => endsSentence(stripTags(run.text))).length >= read.length * LEAST_PUNCTUATED;
  const sentences: ReadCue[][] = [];
  for (const cue of read) {
    const open = sentences.at(-1) ?? [];
    const last = open.at(-1);
    if (isPunctuated && last && open.length < MOST_CUES && runsOn(last, cue)) open.push(cue);
    else sentences.push([cue]);
  }
  for (const sentence of sentences)
    addSpreadRuns(
      scope,
      sentence.map((cue) => ({ run: cue.run, form: formOf(cue) })),
      { role: "subtitle" },
    );
}

/** The pieces of a cue's lines. A line break is a space, unless another speaker or a sound begins there. */
export function joinCueLines(
  source: string,
  lines: readonly Range[],
  read: (line: Range) => Piece[],
): Piece[] {
  return lines.flatMap((line, index) => {
    const text = source.slice(line.start, line.end);
    const start = line.start + (DASH.exec(text)?.[0].length ?? 0);
    const words = read({ start, end: line.end });
    const previous = lines[index - 1];
    if (!previous) return words;
    const gap = { start: previous.end, end: start };
    const isOwn = OWN_LINE.test(text) || /[♪♫\]]$/.test(source.slice(previous.start, previous.end));
    return [
      isOwn ? { kind: "atom", ...gap, silent: true } : { kind: "space", ...gap, wraps: false },
      ...words,
    ];
  });
}
