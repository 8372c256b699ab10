import { placeInTime, type Utterance, type Warning } from "@isoglot/model";

/** Faster speech is unpleasant, and is reported. */
const COMFORTABLE_TEMPO = 1.2;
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

/**
 * Places `seconds` of speech: from its original's start, or from `free` where the sentence before is
 * still sounding, until at the latest `limit`, which is the next sentence's start.
 */
export function fitSpeech(seconds: number, wanted: number, free: number, limit: number): Fit {
  const start = Math.max(wanted, free);
  const tempoToEndAt = (end: number) => seconds / Math.max(LEAST_ROOM, end - BREATH - start);
  const inTime = Math.min(tempoToEndAt(limit), INTELLIGIBLE_TEMPO);
  const tempo = Math.max(1, inTime, tempoToEndAt(limit + LONGEST_WAIT));
  return { start, tempo, end: start + seconds / tempo + BREATH };
}

export function fitWarnings({ start, tempo }: Fit, utterance: Utterance): Warning[] {
  const where = { place: placeInTime(utterance.start), segment: utterance.segment };
  const delay = start - utterance.start;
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
