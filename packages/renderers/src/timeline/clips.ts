import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { IsoglotError } from "@isoglot/model";
import { withScratchFolder } from "@isoglot/platform/files";
import { firstComplaint, readPlainWav, runFfmpeg, type Sound } from "@isoglot/sound";

/** As a share of the peak: what is quieter than this at either end is the engine's padding. */
const AUDIBLE_SHARE = 0.01;
/** Left at either end, for the soft edge of a word. */
const EDGE_SECONDS = 0.02;
/** Older versions of atempo take no more in one step. */
const LARGEST_TEMPO_STEP = 2;
/** The rate of sound that has to be converted anyway. */
const CONVERTED_RATE = 24_000;

export const secondsOf = ({ samples, rate }: Sound) => samples.length / rate;

export function bytesOf(samples: Float32Array): Uint8Array {
  return new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength);
}

export function rawInput(rate: number, source: string): string[] {
  return ["-f", "f32le", "-ar", String(rate), "-ac", "1", "-i", source];
}

const rawOutput = (rate: number, target: string) => ["-ac", "1", "-ar", String(rate), "-f", "f32le", target];

/** A copy, since a Buffer need not be aligned. */
const soundOf = (raw: Buffer, rate: number): Sound => ({
  rate,
  samples: new Float32Array(new Uint8Array(raw).buffer),
});

/** Some servers answer in MP3 whatever they are asked for. */
async function decode(bytes: Uint8Array, signal?: AbortSignal): Promise<Sound> {
  const input = ["-protocol_whitelist", "pipe", "-format_whitelist", "wav,mp3,ogg,flac", "-i", "pipe:0"];
  const args = [...input, ...rawOutput(CONVERTED_RATE, "pipe:1")];
  const { stdout, stderr, exitCode } = await runFfmpeg(args, { input: bytes, signal, allowFailure: true });
  if (exitCode === 0) return soundOf(stdout, CONVERTED_RATE);
  throw new IsoglotError("tool-failed", `The voice gave no usable sound: ${firstComplaint(stderr)}.`);
}

function trimmed({ samples, rate }: Sound): Sound {
  let peak = 0;
  for (let index = 0; index < samples.length; index++) peak = Math.max(peak, Math.abs(samples[index] ?? 0));
  if (peak === 0) return { rate, samples: new Float32Array() };
  const isAudible = (sample: number) => Math.abs(sample) > peak * AUDIBLE_SHARE;
  const edge = Math.round(EDGE_SECONDS * rate);
  const start = Math.max(0, samples.findIndex(isAudible) - edge);
  return { rate, samples: samples.subarray(start, samples.findLastIndex(isAudible) + edge) };
}

/** What an engine gave, as samples that start with the first word. */
export async function toClip(spoken: Uint8Array | Sound, signal?: AbortSignal): Promise<Sound> {
  if (!(spoken instanceof Uint8Array)) return trimmed(spoken);
  if (spoken.length === 0) return { rate: CONVERTED_RATE, samples: new Float32Array() };
  return trimmed(readPlainWav(spoken) ?? (await decode(spoken, signal)));
}

function tempoFilters(tempo: number): string {
  const steps = Math.max(1, Math.ceil(Math.log(tempo) / Math.log(LARGEST_TEMPO_STEP)));
  // atempo can swallow the end of its input, so the end is made silence.
  return ["apad=pad_dur=0.5", ...Array(steps).fill(`atempo=${tempo ** (1 / steps)}`)].join(",");
}

/**
 * Brings each clip to this rate, and makes it `tempo` times as fast at the same pitch.
 * One ffmpeg does them all, since starting it takes longer than a sentence does.
 */
export async function retime(
  items: readonly { clip: Sound; tempo: number }[],
  rate: number,
  signal?: AbortSignal,
): Promise<void> {
  const due = items.filter(({ clip, tempo }) => tempo !== 1 || clip.rate !== rate);
  if (due.length === 0) return;
  await withScratchFolder(async (cwd) => {
    for (const [index, { clip }] of due.entries())
      await writeFile(join(cwd, `${index}.in`), bytesOf(clip.samples));
    const inputs = due.flatMap(({ clip }, index) => rawInput(clip.rate, `${index}.in`));
    const outputs = due.flatMap(({ tempo }, index) => [
      ...["-map", String(index), "-af", tempoFilters(tempo)],
      ...rawOutput(rate, `${index}.out`),
    ]);
    await runFfmpeg([...inputs, ...outputs], { cwd, signal });
    for (const [index, item] of due.entries()) {
      item.clip = trimmed(soundOf(await readFile(join(cwd, `${index}.out`)), rate));
    }
  });
}
