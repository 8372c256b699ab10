// Long recordings whose words and sentence starts are known exactly.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { ensurePiperVoice, piperSpeaker, piperVoiceNamed } from "@isoglot/sound/speech";
import { BENCH_CACHE } from "./measure.mjs";

const WHO = [
  "The old farmer",
  "My younger sister",
  "A friend of ours",
  "The new teacher",
  "Our neighbor",
  "The captain",
  "One of the doctors",
];
const DID = [
  "carried the heavy boxes to the station",
  "found a letter under the kitchen table",
  "painted the garden wall",
  "walked along the river",
  "sold all of the apples at the market",
  "opened every window in the house",
  "told us a long story about the mountains",
  "waited for the last train",
  "bought bread and cheese",
  "wrote down the names of the children",
  "looked for the missing key",
];
const WHEN = [
  "",
  " before the rain began",
  " early in the morning",
  ", although nobody had asked for it",
  " while the others were still asleep",
  "",
  " on the first day of spring",
  ", and then went home for dinner",
  " without saying a word",
];
const PAUSES = [0.4, 0.8, 0.5, 1.2, 0.35, 0.6, 2.5, 0.7];
const isAudible = (sample) => Math.abs(sample) > 0.005;
const pick = (list, index) => list[index % list.length];

/** The lists' lengths have no common factor, so that no sentence comes twice. */
const sentence = (index) => `${pick(WHO, index)} ${pick(DID, index)}${pick(WHEN, index)}.`;

async function record(path, seconds) {
  const model = await ensurePiperVoice(piperVoiceNamed("en_US-ljspeech-medium"), {});
  const speaker = await piperSpeaker(model, availableParallelism(), {});
  const sentences = [];
  let track;
  for (let start = 1; start < seconds - 9; ) {
    const text = sentence(sentences.length);
    const { samples: padded, rate } = await speaker.speak(text);
    const samples = padded.subarray(padded.findIndex(isAudible), padded.findLastIndex(isAudible));
    track ??= { rate, samples: new Float32Array(seconds * rate) };
    track.samples.set(samples, Math.round(start * rate));
    sentences.push({ text, start, end: start + samples.length / rate });
    start += samples.length / rate + pick(PAUSES, sentences.length);
  }
  await speaker.close();
  const raw = ["-f", "f32le", "-ar", String(track.rate), "-i", "-"];
  execFileSync("ffmpeg", ["-v", "error", "-y", ...raw, "-b:a", "64k", path], {
    input: Buffer.from(track.samples.buffer),
  });
  return sentences;
}

/** An MP3 of English sentences in a neural voice. It is made once. */
export async function longSpeech(minutes) {
  const path = join(BENCH_CACHE, `speech-${minutes}.mp3`);
  if (!existsSync(`${path}.json`)) {
    mkdirSync(BENCH_CACHE, { recursive: true });
    writeFileSync(`${path}.json`, JSON.stringify(await record(path, minutes * 60)));
  }
  return { path, sentences: JSON.parse(readFileSync(`${path}.json`, "utf8")) };
}
