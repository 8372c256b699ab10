import type { TimeSpan } from "@isoglot/model";
import { FRAME_RATE, SILENCE_DB } from "@isoglot/sound";

/** Sound is judged against the seconds around it, since speakers and backgrounds change. */
const NEIGHBOURHOOD_SECONDS = 2;
const INAUDIBLE_DB = -70;
/** Steady noise wanders less than this from frame to frame. */
const LEAST_RISE_DB = 5;
/** Between the background and the peaks, where sound starts to count. */
const RISE_SHARE = 0.3;
/** Breaths and echoes lie further below the peaks than this. */
const DEEPEST_SPEECH_DB = 30;
/** A stop consonant is a silence too, but a shorter one. */
const SHORTEST_PAUSE = 0.1;
const SHORTEST_BURST = 0.05;

export const lengthOf = ({ start, end }: TimeSpan) => end - start;

export function levelsIn(levels: readonly number[], { start, end }: TimeSpan): number[] {
  return levels.slice(Math.max(0, Math.round(start * FRAME_RATE)), Math.round(end * FRAME_RATE));
}

/** The level of the background and of the peaks. */
export function levelRange(levels: readonly number[]): { floor: number; peak: number } {
  const sorted = Float32Array.from(levels).sort();
  const at = (share: number) => sorted[Math.floor(sorted.length * share)] ?? SILENCE_DB;
  return { floor: at(0.08), peak: at(0.97) };
}

function thresholdAround(levels: readonly number[], second: number): number {
  const around = { start: second - NEIGHBOURHOOD_SECONDS, end: second + 1 + NEIGHBOURHOOD_SECONDS };
  const { floor, peak } = levelRange(levelsIn(levels, around));
  const rise = Math.max(LEAST_RISE_DB, (peak - floor) * RISE_SHARE);
  return Math.max(floor + rise, peak - DEEPEST_SPEECH_DB, INAUDIBLE_DB);
}

/** The stretches that stand out from their background, and so may be speech. Silence, hiss and hum have none. */
export function findBursts(levels: readonly number[]): TimeSpan[] {
  const bursts: TimeSpan[] = [];
  let threshold = 0;
  for (const [frame, level] of levels.entries()) {
    const [start, end] = [frame / FRAME_RATE, (frame + 1) / FRAME_RATE];
    if (frame % FRAME_RATE === 0) threshold = thresholdAround(levels, start);
    if (level < threshold) continue;
    const last = bursts.at(-1);
    if (last && start - last.end < SHORTEST_PAUSE) last.end = end;
    else bursts.push({ start, end });
  }
  return bursts.filter((burst) => lengthOf(burst) >= SHORTEST_BURST);
}

/** The parts of bursts that lie in a span. */
export function burstsIn(bursts: readonly TimeSpan[], span: TimeSpan): TimeSpan[] {
  return bursts
    .filter(({ start, end }) => end > span.start && start < span.end)
    .map(({ start, end }) => ({ start: Math.max(start, span.start), end: Math.min(end, span.end) }));
}

export function totalLength(spans: readonly TimeSpan[]): number {
  return spans.reduce((sum, span) => sum + lengthOf(span), 0);
}

/** The time in the recording that lies `offset` seconds into these spans, were they played back to back. */
export function timeAt(spans: readonly TimeSpan[], offset: number): number {
  let left = offset;
  for (const span of spans) {
    if (left < lengthOf(span)) return span.start + left;
    left -= lengthOf(span);
  }
  return spans.at(-1)?.end ?? 0;
}
