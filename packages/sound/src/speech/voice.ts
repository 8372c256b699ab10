import { describeLanguage } from "@isoglot/model";
import type { Sound } from "../wav.js";

export interface Voice {
  /** What `--voice` calls it. */
  name: string;
  /** The tags that it speaks, in lower case, each with a rank: the lowest is the language's usual voice. */
  languages: { tag: string; rank: number }[];
}

/** A voice that is ready for use. */
export interface Speaker {
  /** A WAV file, or samples. */
  speak(text: string): Promise<Uint8Array | Sound>;
  close?(): Promise<void>;
}

/** Engines list these under their macrolanguage or their commonest variety. */
const ALSO_LISTED_AS: Record<string, string> = { no: "nb", nn: "nb", nb: "no", fil: "tl" };

/** More than any rank. */
const REGION_WEIGHT = 100;

/** The voices that speak a language, best first: those of its region, then those of no region, then the rest. */
export function voicesFor<V extends Voice>(voices: readonly V[], language: string): V[] {
  const { base, region = "" } = describeLanguage(language);
  const preferred = [`${base}-${region.toLowerCase()}`, base];
  const distance = (tag: string) => (preferred.includes(tag) ? preferred.indexOf(tag) : preferred.length);
  const scored = voices.map((voice) => {
    const spoken = voice.languages.filter(({ tag }) =>
      [base, ALSO_LISTED_AS[base]].includes(tag.split("-")[0]),
    );
    return { voice, score: Math.min(...spoken.map(({ tag, rank }) => distance(tag) * REGION_WEIGHT + rank)) };
  });
  return scored
    .filter(({ score }) => Number.isFinite(score))
    .sort((a, b) => a.score - b.score)
    .map(({ voice }) => voice);
}
