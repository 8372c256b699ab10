/** In seconds from the start of the recording. */
export interface TimeSpan {
  start: number;
  end: number;
}

/** A pause between two clauses of an utterance. */
export interface Pause {
  /** When the speaker goes on. */
  end: number;
  /** How much of the text comes before it, from 0 to 1. */
  share: number;
}

/** Where and how one segment was spoken. */
export interface Utterance extends TimeSpan {
  segment: string;
  /** Its loudness in decibels, which the dub matches. */
  level: number;
  pauses?: Pause[];
}

/** Spans of time. */
export interface TimelineLayout {
  kind: "timeline";
  /** The index of the sound stream that was heard. */
  stream: number;
  /** Of that stream as decoded, in seconds. */
  duration: number;
  /** In order, and not overlapping. */
  utterances: Utterance[];
  /** Long stretches of sound in which no speech was recognised, such as music. */
  otherSound: TimeSpan[];
}

/** "01:02:03.456". */
export function clockTime(seconds: number): string {
  const milliseconds = Math.round(seconds * 1000);
  const hours = String(Math.floor(milliseconds / 3_600_000)).padStart(2, "0");
  return hours + new Date(milliseconds).toISOString().slice(13, 23);
}

/** A moment as a player shows it: "2:03", "1:02:03". */
export function placeInTime(seconds: number): string {
  return clockTime(seconds)
    .slice(0, -4)
    .replace(/^(00:)?0?/, "");
}
