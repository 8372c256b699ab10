import { spokenLength, type TimeSpan } from "@isoglot/model";
import { splitSentences } from "@isoglot/text";
import { burstsIn, timeAt, totalLength } from "./bursts.js";
import type { Line } from "./transcript.js";

// A recogniser's times are off by up to a second or two, and it gives none inside a line. But sentences
// start after pauses, and the sound shows those exactly. So each boundary moves to the pause that best
// agrees with the stated time and with the amount of text on either side.
// Positions here count only the seconds of sound: a pause has no width, and any time within it is a match.

/** Sound between lines, if longer than this, is taken to be something other than their words. */
const LONGEST_UNCLAIMED = 1.5;
const FURTHEST_MOVE = 3;
/** The usual error of a stated position, in seconds. */
const POSITION_ERROR = 0.6;
/** The usual error of a length that is judged from the text. */
const LENGTH_ERROR = { share: 0.15, seconds: 0.25 };
/** A pause counts for more the longer it is, between these lengths. */
const PAUSE = { shortest: 0.05, longest: 1, weight: 1.5 };

/** A sentence or a part of one, or with no line, sound that holds no words. */
interface Piece {
  line?: Line;
  text: string;
  /** Where it is thought to end. */
  position: number;
}

/** A place where one piece can end and the next start. */
interface Boundary {
  position: number;
  pause: TimeSpan;
}

interface Path {
  boundary: Boundary;
  cost: number;
  before?: Path;
}

function estimatePieces(lines: readonly Line[], bursts: readonly TimeSpan[]): Piece[] {
  const positionOf = (time: number) => totalLength(burstsIn(bursts, { start: 0, end: time }));
  const pieces: Piece[] = [];
  let position = 0;
  const skipTo = (next: number) => {
    if (next - position <= LONGEST_UNCLAIMED) return;
    position = next;
    pieces.push({ text: "", position });
  };
  for (const line of lines) {
    skipTo(positionOf(line.start));
    const secondsPerLetter = Math.max(0, positionOf(line.end) - position) / spokenLength(line.text);
    for (const text of splitSentences(line.text)) {
      position += spokenLength(text) * secondsPerLetter;
      pieces.push({ line, text: text.trim(), position });
    }
  }
  skipTo(totalLength(bursts));
  return pieces;
}

function pausesOf(bursts: readonly TimeSpan[]): Boundary[] {
  let position = 0;
  return bursts.map(({ start, end }, index) => {
    position += end - start;
    return { position, pause: { start: end, end: bursts[index + 1]?.start ?? end } };
  });
}

function boundaryCost({ position, pause }: Boundary, piece: Piece): number {
  const length = Math.min(Math.max(pause.end - pause.start, PAUSE.shortest), PAUSE.longest);
  return (
    Math.abs(position - piece.position) / POSITION_ERROR - PAUSE.weight * Math.log(length / PAUSE.shortest)
  );
}

function lengthCost(piece: Piece, seconds: number, secondsPerLetter: number): number {
  if (!piece.line) return seconds < 0 ? Infinity : 0;
  // Never ruled out altogether, so that some path always exists.
  if (seconds <= 0) return Number.MAX_SAFE_INTEGER;
  const expected = spokenLength(piece.text) * secondsPerLetter;
  return Math.abs(seconds - expected) / (expected * LENGTH_ERROR.share + LENGTH_ERROR.seconds);
}

function paceOf(pieces: readonly Piece[]): number {
  let [seconds, letters] = [0, 0];
  for (const [index, { line, text, position }] of pieces.entries()) {
    if (line) seconds += position - (pieces[index - 1]?.position ?? 0);
    letters += spokenLength(text);
  }
  return seconds / Math.max(1, letters);
}

const cheapest = (paths: readonly Path[]) =>
  paths.reduce((best, path) => (path.cost < best.cost ? path : best));

/** Splits a passage's lines where sentences end, and gives each piece the times of its own sound. */
export function alignPieces(lines: readonly Line[], bursts: readonly TimeSpan[]): Line[] {
  const pieces = estimatePieces(lines, bursts);
  const pauses = pausesOf(bursts);
  const secondsPerLetter = paceOf(pieces);
  const midSound = (position: number): Boundary => {
    const time = timeAt(bursts, position);
    return { position, pause: { start: time, end: time } };
  };

  let paths: Path[] = [{ boundary: midSound(0), cost: 0 }];
  for (const piece of pieces) {
    const near = pauses.filter(({ position }) => Math.abs(position - piece.position) <= FURTHEST_MOVE);
    const candidates = piece === pieces.at(-1) ? pauses.slice(-1) : [...near, midSound(piece.position)];
    const earlier = paths;
    paths = candidates.map((boundary) =>
      cheapest(
        earlier.map((before) => {
          const fit = lengthCost(piece, boundary.position - before.boundary.position, secondsPerLetter);
          return { boundary, before, cost: before.cost + fit + boundaryCost(boundary, piece) };
        }),
      ),
    );
  }

  const aligned: Line[] = [];
  let path = cheapest(paths);
  for (const { line, text } of pieces.toReversed()) {
    const before = path.before ?? path;
    const start = before.boundary.pause.end;
    if (line) aligned.push({ ...line, text, start, end: Math.max(start, path.boundary.pause.start) });
    path = before;
  }
  return aligned.reverse();
}
