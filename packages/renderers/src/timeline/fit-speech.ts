import { placeInTime, SLIGHT_HASTE, type Utterance, type Warning } from "@isoglot/model";

/** Faster speech is unpleasant, and is reported. */
const COMFORTABLE_TEMPO = SLIGHT_HASTE;
/** Faster speech is hard to follow, so the next sentence waits instead. */
const INTELLIGIBLE_TEMPO = 1.8;
/** No sentence waits longer, however fast that makes the one before: this is what stops drift. */
const LONGEST_WAIT = 1;
/** Between two sentences. */
const BREATH = 0.06;
/** A delay that nobody notices. */
const UNNOTICED_DELAY = 0.1;
const LEAST_ROOM = 0.1;

export interface Fit {
  start: number;
  tempo: number;
  end: number;
}

/** The seconds that speech has from `start` until the next sentence begins at `end`. */
export const roomUntil = (start: number, end: number) => Math.max(LEAST_ROOM, end - BREATH - start);

/**
 * Places `seconds` of speech: from its original's start, or from `free` where the sentence before is
 * still sounding, until at the latest `limit`, which is the next sentence's start.
 */
export function fitSpeech(seconds: number, wanted: number, free: number, limit: number): Fit {
  const start = Math.max(wanted, free);
  const tempoToEndAt = (end: number) => seconds / roomUntil(start, end);
  const inTime = Math.min(tempoToEndAt(limit), INTELLIGIBLE_TEMPO);
  const tempo = Math.max(1, inTime, tempoToEndAt(limit + LONGEST_WAIT));
  return { start, tempo, end: start + seconds / tempo + BREATH };
}

/**
 * Places the clauses of one sentence, each where its original starts. That gives way wherever it would make a clause
 * faster than is comfortable, and faster than the sentence would be in one piece.
 */
export function fitClauses(
  clauses: readonly { seconds: number; start: number }[],
  free: number,
  limit: number,
): Fit[] {
  const secondsFrom = (first: number) => clauses.slice(first).reduce((sum, { seconds }) => sum + seconds, 0);
  const breathsFrom = (first: number) => BREATH * (clauses.length - first);
  const whole = fitSpeech(secondsFrom(0), clauses[0]?.start ?? 0, free, limit - breathsFrom(1));
  const fastest = Math.max(COMFORTABLE_TEMPO, whole.tempo);
  const deadline = Math.max(limit, whole.end + breathsFrom(1));
  let { start } = whole;
  return clauses.map(({ seconds }, index) => {
    const latest = deadline - breathsFrom(index + 1) - secondsFrom(index + 1) / fastest;
    const next = Math.min(clauses[index + 1]?.start ?? latest, latest);
    const tempo = Math.min(fastest, Math.max(1, seconds / Math.max(Number.MIN_VALUE, next - BREATH - start)));
    const fit = { start, tempo, end: start + seconds / tempo + BREATH };
    start = Math.max(fit.end, next);
    return fit;
  });
}

export function fitWarnings(fits: readonly Fit[], utterance: Utterance): Warning[] {
  const tempo = Math.max(...fits.map((fit) => fit.tempo));
  const where = { place: placeInTime(utterance.start), segment: utterance.segment };
  const delay = (fits[0]?.start ?? 0) - utterance.start;
  const warnings: Warning[] = [];
  if (Number(tempo.toFixed(2)) > COMFORTABLE_TEMPO) {
    const message = `The translation is spoken at ${tempo.toFixed(2)}× speed to fit. A shorter one would sound better.`;
    warnings.push({ code: "speech-fast", message, ...where });
  }
  if (delay > UNNOTICED_DELAY) {
    const message = `The sentence starts ${delay.toFixed(1)} s late, because the one before it is too long.`;
    warnings.push({ code: "speech-late", message, ...where });
  }
  return warnings;
}
