import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { TimeSpan, Utterance } from "@isoglot/model";
import type { MediaStream } from "@isoglot/sound";
import { toEveryChannel, toVoiceChannels } from "@isoglot/sound";
import { bytesOf, rawInput } from "./clips.js";
import type { Dub } from "./record-dub.js";

/** About −16 dB: the original can be heard, and does not compete. */
const DUCKED_GAIN = 0.16;
const FADE_SECONDS = 0.15;
/** Over music, a sentence's first and last sounds lie this far outside the times that were found for it. */
const SOFT_EDGE = 0.3;
/** The original stays down through shorter pauses, where coming back up would sound like pumping. */
const SHORTEST_SWELL = 1.2;
/** Values a second in the curve that the original is multiplied by. */
const CURVE_RATE = 200;
/** Just under full scale, since lossy encoders overshoot. */
const PEAK_LIMIT = 0.95;

/** ffmpeg's further inputs, and the filter graph that turns them and input 0 into the stream `[dub]`. */
export interface Mix {
  inputs: string[][];
  graph: string;
}

/** Moves the curve to `gain` over a span, fading just outside it. */
function setGain(curve: Float32Array, { start, end }: TimeSpan, gain: number): void {
  const last = Math.min(curve.length, (end + FADE_SECONDS) * CURVE_RATE);
  for (let index = Math.max(0, Math.ceil((start - FADE_SECONDS) * CURVE_RATE)); index < last; index++) {
    const outside = Math.max(0, start - index / CURVE_RATE, index / CURVE_RATE - end) / FADE_SECONDS;
    curve[index] = gain + ((curve[index] ?? 0) - gain) * outside;
  }
}

function duckedSpans(utterances: readonly Utterance[], { spoken }: Dub): TimeSpan[] {
  const spans: TimeSpan[] = [];
  for (const { segment, start, end } of utterances) {
    const dubbed = spoken.get(segment)?.at(-1);
    if (!dubbed) continue;
    const [last, until] = [spans.at(-1), Math.max(end, dubbed.end) + SOFT_EDGE];
    if (last && start - last.end < SHORTEST_SWELL) last.end = Math.max(last.end, until);
    else spans.push({ start: start - SOFT_EDGE, end: until });
  }
  return spans;
}

/** How loud the original is at each moment. Nothing, where it is never heard. */
function originalCurve(
  utterances: readonly Utterance[],
  dub: Dub,
  keepOriginal: boolean,
): Float32Array | undefined {
  const undubbed = utterances.filter(({ segment }) => !dub.spoken.has(segment));
  if (!keepOriginal && undubbed.length === 0) return undefined;
  const curve = new Float32Array(Math.ceil((dub.duration + 1) * CURVE_RATE)).fill(keepOriginal ? 1 : 0);
  for (const span of keepOriginal ? duckedSpans(utterances, dub) : []) setGain(curve, span, DUCKED_GAIN);
  for (const utterance of undubbed) setGain(curve, utterance, 1);
  return curve;
}

export async function planMix(
  utterances: readonly Utterance[],
  dub: Dub,
  stream: MediaStream,
  keepOriginal: boolean,
  folder: string,
): Promise<Mix> {
  const { channels = 1, sample_rate: rate } = stream;
  const layout =
    /^[\w.()]+$/.test(stream.channel_layout ?? "") && stream.channel_layout !== "unknown"
      ? String(stream.channel_layout)
      : `${channels}c`;
  const limiter = `alimiter=limit=${PEAK_LIMIT}:level=0`;
  const placed = `aresample=${rate},${toVoiceChannels(layout, channels)}`;
  const voice = rawInput(dub.rate, `file:${dub.path}`);
  const curve = originalCurve(utterances, dub, keepOriginal);
  if (!curve) return { inputs: [voice], graph: `[1:a]${limiter},${placed}[dub]` };

  const curvePath = join(folder, "curve.raw");
  await writeFile(curvePath, bytesOf(curve));
  const floats = `aformat=sample_fmts=fltp:channel_layouts=${layout}`;
  const graph = [
    `[1:a]${placed},${floats}[voice]`,
    `[2:a]aresample=${rate},${toEveryChannel(layout, channels)},${floats}[curve]`,
    `[0:${stream.index}]aresample=async=1:first_pts=0,${floats},apad=whole_dur=${dub.duration + 1}[whole]`,
    "[whole][curve]amultiply[original]",
    `[voice][original]amix=duration=first:normalize=0,${limiter}[dub]`,
  ].join(";");
  return { inputs: [voice, rawInput(CURVE_RATE, `file:${curvePath}`)], graph };
}
