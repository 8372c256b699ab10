import type { TimeSpan } from "@isoglot/model";
import { lengthOf, levelRange, levelsIn, totalLength } from "./bursts.js";
import type { Recording } from "./recording.js";

/** What a recogniser hears at one go: sound from pause to pause, with the middle of long pauses left out. */
export interface Passage {
  bursts: TimeSpan[];
  /** The stretches of the recording that are played back to back. */
  parts: TimeSpan[];
}

/** Kept on each side of a burst: soft word edges lie there, and a pause tells the recogniser where sentences end. */
const MARGIN = 0.4;
/** Over a background less than this far below it, whole words of a sentence can fail to stand out. */
const NOISY = { belowPeakDb: 18, margin: 1.5 };
const LEAST_SOUND = 0.15;
/** A passage is at least this full before it is cut, since a short one costs Whisper as much as a long one. */
const LEAST_FILL = 0.6;
/** A pause this long is taken to end a sentence. */
const SURE_PAUSE = 0.7;

interface Padded {
  burst: TimeSpan;
  part: TimeSpan;
  pauseAfter: number;
}

/** Sound that never pauses has to be cut somewhere. */
function cutToLength(burst: TimeSpan, longest: number): TimeSpan[] {
  const count = Math.ceil(lengthOf(burst) / longest);
  const edge = (index: number) => burst.start + (lengthOf(burst) * index) / count;
  return Array.from({ length: count }, (_, index) => ({ start: edge(index), end: edge(index + 1) }));
}

type Levels = Pick<Recording, "levels" | "duration">;

function marginOf({ start, end }: TimeSpan, levels: readonly number[]): number {
  const { floor, peak } = levelRange(
    levelsIn(levels, { start: start - NOISY.margin, end: end + NOISY.margin }),
  );
  return peak - floor < NOISY.belowPeakDb ? NOISY.margin : MARGIN;
}

function pad(bursts: readonly TimeSpan[], { levels, duration }: Levels): Padded[] {
  return bursts.map((burst, index) => {
    const margin = marginOf(burst, levels);
    const [before, after] = [bursts[index - 1], bursts[index + 1]];
    const start = Math.max(burst.start - margin, before ? (before.end + burst.start) / 2 : 0);
    const end = Math.min(burst.end + margin, after ? (burst.end + after.start) / 2 : duration);
    return { burst, part: { start, end }, pauseAfter: (after?.start ?? Infinity) - burst.end };
  });
}

/** The index after the last burst of the passage that starts at `first`: at its longest late pause. */
function findCut(padded: readonly Padded[], first: number, longest: number): number {
  let [cut, bestScore, length] = [first + 1, -Infinity, 0];
  for (let index = first, next = padded[index]; next; next = padded[++index]) {
    length += lengthOf(next.part);
    if (length > longest) return cut;
    const score = length < longest * LEAST_FILL ? -1 : Math.min(next.pauseAfter, SURE_PAUSE);
    if (score >= bestScore) [cut, bestScore] = [index + 1, score];
  }
  return padded.length;
}

export function planPassages(bursts: readonly TimeSpan[], recording: Levels, longest: number): Passage[] {
  const padded = pad(
    bursts.flatMap((burst) => cutToLength(burst, longest - 2 * NOISY.margin)),
    recording,
  );
  const passages: Passage[] = [];
  for (let first = 0; first < padded.length; ) {
    const members = padded.slice(first, findCut(padded, first, longest));
    passages.push({ bursts: members.map(({ burst }) => burst), parts: members.map(({ part }) => part) });
    first += members.length;
  }
  return passages.filter((passage) => totalLength(passage.bursts) >= LEAST_SOUND);
}
