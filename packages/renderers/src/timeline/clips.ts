import { IsoglotError } from "@isoglot/model";
import { firstComplaint, runFfmpeg } from "@isoglot/platform/ffmpeg";
import { readPlainWav, type Sound } from "@isoglot/platform/sound/wav";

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

async function convert(
  input: string[],
  bytes: Uint8Array,
  rate: number,
  signal?: AbortSignal,
): Promise<Sound> {
  const args = [
    "-protocol_whitelist",
    "pipe",
    ...input,
    "-ac",
    "1",
    "-ar",
    String(rate),
    "-f",
    "f32le",
    "pipe:1",
  ];
  const { stdout, stderr, exitCode } = await runFfmpeg(args, { input: bytes, signal, allowFailure: true });
  if (exitCode !== 0)
    throw new IsoglotError("tool-failed", `The voice gave no usable sound: ${firstComplaint(stderr)}.`);
  // A copy, since a Buffer need not be aligned.
  return { rate, samples: new Float32Array(new Uint8Array(stdout).buffer) };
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
  // Some servers answer in MP3 whatever they are asked for.
  const input = ["-format_whitelist", "wav,mp3,ogg,flac", "-i", "pipe:0"];
  if (spoken.length === 0) return { rate: CONVERTED_RATE, samples: new Float32Array() };
  return trimmed(readPlainWav(spoken) ?? (await convert(input, spoken, CONVERTED_RATE, signal)));
}

/** The clip at this rate, spoken `tempo` times as fast at the same pitch. */
export async function retimed(
  clip: Sound,
  tempo: number,
  rate: number,
  signal?: AbortSignal,
): Promise<Sound> {
  if (tempo === 1 && clip.rate === rate) return clip;
  const steps = Math.max(1, Math.ceil(Math.log(tempo) / Math.log(LARGEST_TEMPO_STEP)));
  // atempo can swallow the end of its input, so the end is made silence.
  const filters = ["apad=pad_dur=0.5", ...Array(steps).fill(`atempo=${tempo ** (1 / steps)}`)];
  const input = [...rawInput(clip.rate, "pipe:0"), "-af", filters.join(",")];
  return trimmed(await convert(input, bytesOf(clip.samples), rate, signal));
}
