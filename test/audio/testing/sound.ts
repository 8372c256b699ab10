import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const RATE = 22_050;

function inScratch(files, work) {
  const folder = mkdtempSync(join(tmpdir(), "isoglot-sound-"));
  try {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs ffmpeg among these files, and returns the one that its last argument names. */
export function ffmpeg(args, files = {}) {
  return inScratch(files, (cwd) => {
    execFileSync("ffmpeg", ["-v", "error", ...args], { cwd });
    return readFileSync(join(cwd, args.at(-1)));
  });
}

export function probe(bytes) {
  const args = ["-v", "error", "-of", "json", "-show_format", "-show_streams", "-show_chapters", "in"];
  return inScratch({ in: bytes }, (cwd) => JSON.parse(execFileSync("ffprobe", args, { cwd }).toString()));
}

/** What an analysing filter prints about the first sound track. */
function analyse(bytes, filter) {
  const args = ["-i", "in", "-map", "0:a:0", "-af", filter, "-f", "null", "-"];
  return inScratch({ in: bytes }, (cwd) =>
    spawnSync("ffmpeg", args, { cwd, maxBuffer: 2 ** 26 }).stderr.toString(),
  );
}

/** The moments at which sound follows a silence. */
function soundStarts(bytes, shortestSilence) {
  const report = analyse(bytes, `silencedetect=noise=-45dB:duration=${shortestSilence}`);
  return [...report.matchAll(/silence_end: ([\d.]+)/g)].map((match) => Number(match[1]));
}

/** For each wanted start, how far off the nearest start of sound is. */
export function startErrors(bytes, wanted, shortestSilence = 0.04) {
  const starts = soundStarts(bytes, shortestSilence);
  return wanted.map((time) => Math.min(...starts.map((start) => Math.abs(start - time))));
}

/** Integrated loudness in LUFS. */
export function loudness(bytes) {
  return Number([...analyse(bytes, "ebur128").matchAll(/I: +(\S+) LUFS/g)].at(-1)[1]);
}

/** The mean level in decibels between two times, after an optional filter. */
export function levelBetween(bytes, start, end, filter = "anull") {
  return Number(/mean_volume: (\S+)/.exec(analyse(bytes, `${filter},atrim=${start}:${end},volumedetect`))[1]);
}

/** Sentences said by espeak-ng, each followed by its pause, as WAV, with the true times of each. */
export function speech(sentences, { voice = "en-us", pause = 0.8, lead = 0.5 } = {}) {
  const silence = (seconds) => Buffer.alloc(Math.round(seconds * RATE) * 2);
  const pieces = [silence(lead)];
  const now = () => Buffer.concat(pieces).length / 2 / RATE;
  const spans = sentences.map((text, index) => {
    const wav = execFileSync("espeak-ng", ["-v", voice, "-s", "150", "-z", "--stdout", text]);
    const start = now();
    pieces.push(wav.subarray(44));
    const end = now();
    pieces.push(silence(Array.isArray(pause) ? pause[index] : pause));
    return { start, end, text };
  });
  const raw = ["-f", "s16le", "-ar", String(RATE), "-i", "raw"];
  return { bytes: ffmpeg([...raw, "out.wav"], { raw: Buffer.concat(pieces) }), spans, duration: now() };
}
