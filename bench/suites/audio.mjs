import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { ensureWhisperModel, ensureWhisperProgram } from "@isoglot/sound/whisper";
import { wordErrorRate, wordsOf } from "../../test/audio/testing/word-errors.mjs";
import { startLlmServer } from "../../test/support/llm-server.mjs";
import { CLI, corpus, measure, ROOT } from "../measure.mjs";
import { longSpeech } from "../speech.mjs";

const MINUTES = 10;
/** The smallest leaves the most of the time to everything else, so it is the hardest case for the ratio. */
const MODEL = "tiny";
const CLEAR_ENGLISH = ["whisper-jfk", "speechrec-english"];
const DUB = [
  "--to",
  "es",
  "--provider",
  join(ROOT, "bench/longer-provider.mjs"),
  "--tts",
  "espeak",
  "--no-memory",
];

const LONG_FILES = [
  { name: "MP3", extension: "mp3", output: ["-c", "copy"] },
  { name: "stereo WAV", extension: "wav", output: ["-ar", "44100", "-ac", "2"] },
  {
    name: "video",
    extension: "mp4",
    input: ["-stream_loop", "-1", "-i", "picture.mp4"],
    output: ["-c:v", "copy", "-c:a", "aac"],
  },
];

const isoglot = (args, cwd) => measure(process.execPath, [CLI, ...args], { cwd });
const ffmpeg = (args, cwd) => measure("ffmpeg", ["-nostdin", "-y", ...args], { cwd });
const percent = (share) => `${(share * 100).toFixed(1)}%`;
const times = ({ seconds, cpuSeconds }) => `${seconds.toFixed(0)} s (${cpuSeconds.toFixed(0)} s CPU)`;
const nearest = (moments, time) => moments.toSorted((a, b) => Math.abs(a - time) - Math.abs(b - time))[0];

async function lengthOf(path, cwd) {
  const args = ["-v", "error", "-show_entries", "format=duration", "-of", "csv=p=0", path];
  return Number((await measure("ffprobe", args, { cwd })).stdout);
}

/**
 * The subtitles tell which sounds begin a sentence; the times are those of the sounds themselves. Where Whisper made
 * one sentence of two, the second has no "Ya", and its cue must begin with its own first words.
 */
async function sentenceStarts(sentences, cwd) {
  const { stderr } = await ffmpeg(
    ["-i", "dub.mp3", "-af", "silencedetect=-45dB:d=0.04", "-f", "null", "-"],
    cwd,
  );
  const onsets = [...stderr.matchAll(/silence_end: ([\d.]+)/g)].map(([, time]) => Number(time));
  const cues = readFileSync(join(cwd, "dub.vtt"), "utf8").matchAll(/^00:(\d+):([\d.]+) --> .*\n(.*)/gm);
  const openingOf = (text) => wordsOf(text).slice(0, 3).join(" ");
  const timed = [...cues].map(([, minutes, seconds, text]) => ({
    time: minutes * 60 + Number(seconds),
    text,
  }));
  return sentences.map(({ start, text }) => {
    const fitting = timed.filter(
      (cue) => cue.text.startsWith("Ya ") || openingOf(cue.text) === openingOf(text),
    );
    return nearest(
      onsets,
      nearest(
        fitting.map(({ time }) => time),
        start,
      ),
    );
  });
}

async function speedRow({ path }, cwd) {
  const [program, model] = [await ensureWhisperProgram({}), await ensureWhisperModel(MODEL, {})];
  await ffmpeg(["-i", path, "-ar", "16000", "plain.wav"], cwd);
  const alone = await measure(program, ["--model", model, "--language", "auto", "--file", "plain.wav"], {
    cwd,
  });
  const ours = await isoglot(
    [path, ...DUB, "--whisper-model", MODEL, "--subtitles", "vtt", "--out", "dub.mp3"],
    cwd,
  );
  return {
    figure: `Dubbing ten minutes of speech, with Whisper ${MODEL} and espeak-ng`,
    ours: `${times(ours)}, ${(ours.seconds / MINUTES / 60).toFixed(2)} of real time, ${ours.peakMb.toFixed(0)} MB`,
    baseline: `\`whisper-cli\` alone: ${times(alone)}, ${alone.peakMb.toFixed(0)} MB`,
    result: `${(ours.seconds / alone.seconds).toFixed(2)}×`,
    target: "at most 1.3×",
    met: ours.seconds <= 1.3 * alone.seconds,
  };
}

async function* timingRows({ path, sentences }, cwd) {
  const run = await isoglot([path, ...DUB, "--from", "en", "--subtitles", "vtt", "--out", "dub.mp3"], cwd);
  yield {
    figure: "Dubbing the ten minutes with the default model, Whisper small",
    ours: `${times(run)}, ${(run.seconds / MINUTES / 60).toFixed(2)} of real time, ${run.peakMb.toFixed(0)} MB`,
  };
  const starts = await sentenceStarts(sentences, cwd);
  const errors = sentences
    .map(({ start }, index) => Math.abs(starts[index] - start) * 1000)
    .sort((a, b) => a - b);
  yield {
    figure: `Starts of its ${sentences.length} sentences`,
    ours: `median ${errors[errors.length >> 1].toFixed(0)} ms off, worst ${errors.at(-1).toFixed(0)} ms`,
    result: `${errors.filter((error) => error <= 200).length} within 200 ms`,
    target: "all within 200 ms",
    met: errors.at(-1) <= 200,
  };
  const [before, after] = [await lengthOf(path, cwd), await lengthOf("dub.mp3", cwd)];
  yield {
    figure: "Its length",
    ours: `${after.toFixed(2)} s`,
    baseline: `original: ${before.toFixed(2)} s`,
    result: percent(Math.abs(after / before - 1)),
    target: "within 2%",
    met: Math.abs(after / before - 1) <= 0.02,
  };
}

/** Answers a request for transcription with a sentence for every few seconds of its 16 kHz sound. */
function transcription({ raw }, sentences) {
  const pace = (MINUTES * 60) / sentences.length;
  const segments = sentences
    .map(({ text }, index) => ({ text, start: index * pace, end: (index + 1) * pace }))
    .filter(({ end }) => end <= raw.length / 32_000);
  return { status: 200, body: { language: "english", segments } };
}

/** Whisper is never given more than 30 seconds, and its memory would only hide what grows with the length. */
async function* memoryRows({ path, sentences }, cwd) {
  const server = await startLlmServer({ respond: (request) => transcription(request, sentences) });
  async function peakFor(minutes, { extension, input = [], output }) {
    const name = `${minutes}.${extension}`;
    await ffmpeg(
      [...input, "-stream_loop", "-1", "-i", path, "-t", String(minutes * 60), ...output, name],
      cwd,
    );
    const { peakMb } = await isoglot([name, ...DUB, "--transcription-url", server.url], cwd);
    server.requests.length = 0;
    return { peakMb, fileMb: statSync(join(cwd, name)).size / 2 ** 20 };
  }
  try {
    await ffmpeg(["-f", "lavfi", "-i", "testsrc2=s=640x360:r=25:d=10", "-b:v", "1M", "picture.mp4"], cwd);
    for (const kind of LONG_FILES) {
      const [short, long] = [await peakFor(6, kind), await peakFor(60, kind)];
      yield {
        figure: `Peak memory for an hour of ${kind.name} (${long.fileMb.toFixed(0)} MB), with a simulated transcription server`,
        ours: `${long.peakMb.toFixed(0)} MB`,
        baseline: `six minutes: ${short.peakMb.toFixed(0)} MB`,
        result: `${(long.peakMb / short.peakMb).toFixed(2)}×`,
        target: "at most 1.5×",
        met: long.peakMb <= 1.5 * short.peakMb,
      };
    }
  } finally {
    await server.close();
  }
}

async function wordErrorRow(cwd) {
  let [truth, heard] = ["", ""];
  for (const name of CLEAR_ENGLISH) {
    const { stdout } = await isoglot(
      ["extract", corpus("audio", `${name}.wav`), "--from", "en", "--whisper-model", "small", "--json"],
      cwd,
    );
    for (const { text } of JSON.parse(stdout).segments) heard += ` ${text}`;
    truth += ` ${readFileSync(corpus("audio", `${name}.truth.txt`), "utf8")}`;
  }
  const rate = wordErrorRate(truth, heard);
  return {
    figure: `Word errors of Whisper small on clear English (${wordsOf(truth).length} words)`,
    ours: percent(rate),
    target: "at most 10%",
    met: rate <= 0.1,
  };
}

export default async function* rows(cwd) {
  const speech = await longSpeech(MINUTES);
  yield await speedRow(speech, cwd);
  yield* memoryRows(speech, cwd);
  yield await wordErrorRow(cwd);
  yield* timingRows(speech, cwd);
}
