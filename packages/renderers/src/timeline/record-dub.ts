import { open } from "node:fs/promises";
import {
  placeInTime,
  type RenderContext,
  type TimelineLayout,
  type Utterance,
  type Warning,
} from "@isoglot/model";
import type { Sound } from "@isoglot/sound";
import { audioThreads, LevelMeter, speechLevel } from "@isoglot/sound";
import type { Speaker } from "@isoglot/sound/speech";
import pLimit from "p-limit";
import { bytesOf, retime, secondsOf, toClip } from "./clips.js";
import { type Fit, fitClauses, fitWarnings } from "./fit-speech.js";
import { splitClauses } from "./split-clauses.js";
import type { Cue } from "./subtitles.js";

/** An utterance and what is said in its place. Without `translation`, the original is heard. */
export interface ScriptLine extends Utterance {
  translation?: string;
}

/** The voice alone, as raw mono floats on disk. */
export interface Dub {
  path: string;
  rate: number;
  duration: number;
  /** When each clause of a segment's translation sounds. */
  spoken: Map<string, Cue[]>;
  warnings: Warning[];
}

/** Only this many sentences are in memory at once. */
const SENTENCES_AT_ONCE = 12;
/** The meter needs some frames to judge by, and no word is shorter. */
const SHORTEST_CLIP = 0.05;

function atLevel({ samples, rate }: Sound, level: number): Float32Array {
  const gain = 10 ** ((level - speechLevel(new LevelMeter(rate).add(samples).levels)) / 20);
  return samples.map((sample) => sample * gain);
}

function unspoken({ segment, start }: Utterance): Warning {
  const message = "The voice gave no sound for this translation, so the original is heard.";
  return { code: "part-failed", message, place: placeInTime(start), segment };
}

export async function recordDub(
  script: readonly ScriptLine[],
  { duration }: TimelineLayout,
  speaker: Speaker,
  path: string,
  { settings, signal, onProgress }: RenderContext,
): Promise<Dub> {
  const limit = pLimit(audioThreads(settings));
  const dub: Dub = { path, rate: 0, duration, spoken: new Map(), warnings: [] };
  const lines = script.flatMap(({ translation, ...utterance }, index) =>
    translation ? [{ utterance, translation, until: script[index + 1]?.start ?? duration }] : [],
  );
  const file = await open(path, "w");
  let [free, written] = [0, 0];
  try {
    for (let done = 0; done < lines.length; done += SENTENCES_AT_ONCE) {
      onProgress?.({ stage: "render", done, total: lines.length, detail: "sentences" });
      const speaking = lines.slice(done, done + SENTENCES_AT_ONCE).map(async (line) => {
        const clauses = splitClauses(line.translation, line.utterance).map((clause) =>
          limit(async () => ({ ...clause, clip: await toClip(await speaker.speak(clause.text), signal) })),
        );
        return { ...line, clauses: await Promise.all(clauses) };
      });
      const fitted = (await Promise.all(speaking)).flatMap(({ utterance, until, clauses }) => {
        if (clauses.some(({ clip }) => secondsOf(clip) < SHORTEST_CLIP)) {
          dub.warnings.push(unspoken(utterance));
          return [];
        }
        const lengths = clauses.map(({ clip, start }) => ({ seconds: secondsOf(clip), start }));
        const fits = fitClauses(lengths, free, until);
        free = fits.at(-1)?.end ?? free;
        dub.rate ||= clauses[0]?.clip.rate ?? 0;
        dub.warnings.push(...fitWarnings(fits, utterance));
        return clauses.map((clause, index) => ({ utterance, ...clause, ...(fits[index] as Fit) }));
      });
      await retime(fitted, dub.rate, signal);
      for (const { utterance, text, clip, start } of fitted) {
        const samples = atLevel(clip, utterance.level);
        // What is skipped over reads as silence.
        const first = Math.max(written, Math.round(start * dub.rate));
        await file.write(bytesOf(samples), 0, samples.byteLength, first * samples.BYTES_PER_ELEMENT);
        written = first + samples.length;
        const said = dub.spoken.get(utterance.segment) ?? [];
        dub.spoken.set(utterance.segment, [
          ...said,
          { text, start: first / dub.rate, end: written / dub.rate },
        ]);
      }
    }
    if (written > duration * dub.rate) dub.duration = written / dub.rate;
    await file.truncate(Math.round(dub.duration * dub.rate) * Float32Array.BYTES_PER_ELEMENT);
  } finally {
    limit.clearQueue();
    await file.close();
  }
  return dub;
}
