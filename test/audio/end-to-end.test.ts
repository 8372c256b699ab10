import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { extractor } from "@isoglot/extractors/audio";
import { ensureWhisperModel, ensureWhisperProgram } from "@isoglot/sound/whisper";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { ROOT, runCli, scratchFolder, UPPER } from "../support/cli.js";
import { startLlmServer } from "../support/llm-server.mjs";
import { probe, speech, startErrors } from "./testing/sound.js";
import { contextWith } from "./testing/stages.js";
import { wordErrorRate } from "./testing/word-errors.mjs";

const NOTE = readFileSync(join(ROOT, "examples/voice-note.mp3"));
const SAYS = `Good morning, this is a short message about our meeting.
  The train is late, so I will arrive in the afternoon. Please start without me.`;
const STARTS = [0.5, 5, 9.5];

let model = "";
// The first run on a machine compiles whisper.cpp.
beforeAll(async () => {
  [model] = await Promise.all([ensureWhisperModel("tiny", {}), ensureWhisperProgram({})]);
}, 900_000);

test("a voice note with an awkward name is heard, translated and spoken in time", async () => {
  const stem = `-it's "a" $(note)`;
  const cwd = scratchFolder({ [`${stem}.mp3`]: NOTE });
  const options = ["--whisper-model", "tiny", "--tts", "espeak", "--subtitles", "srt", "--json"];
  const run = await runCli(["--to", "es", "--provider", UPPER, ...options, "--", `${stem}.mp3`], { cwd });
  expect(run.code, run.stderr).toBe(0);
  expect(run.stdout).toMatch(/"from": ?"en"/);
  expect(readFileSync(join(cwd, `${stem}.mp3`)).equals(NOTE)).toBe(true);

  const subtitles = readFileSync(join(cwd, `${stem}_translated.srt`), "utf8");
  expect(subtitles).toContain("GOOD MORNING");
  expect(wordErrorRate(SAYS, subtitles.replace(/^\d.*/gm, ""))).toBeLessThanOrEqual(0.1);

  const dub = readFileSync(join(cwd, `${stem}_translated.mp3`));
  expect(dub.equals(NOTE)).toBe(false);
  expect(Math.max(...startErrors(dub, STARTS, 0.3))).toBeLessThan(0.2);
  expect(probe(dub).format).toMatchObject({
    duration: probe(NOTE).format.duration,
    tags: { title: "Voice note" },
  });
});

test("a cancel ends Whisper's process", async () => {
  const controller = new AbortController();
  const context = contextWith({ audio: { transcription_url: "", whisper_model: model } });
  const outcome = extractor.extract(NOTE, { ...context, signal: controller.signal }).catch((error) => error);
  const findWhisper = () => spawnSync("pgrep", ["-P", String(process.pid), "whisper-cli"]).stdout.toString();
  let hasEnded = false;
  outcome.then(() => {
    hasEnded = true;
  });
  while (!hasEnded && !findWhisper()) await sleep(20);
  controller.abort();
  expect(await outcome).toMatchObject({ code: "cancelled" });
  expect(findWhisper()).toBe("");
});

test("speech that would be too fast is asked for in shorter words, and subtitles alone are never spoken", async () => {
  const segments = [
    { text: "Good morning.", start: 0.5, end: 4 },
    { text: "The train is late.", start: 5, end: 9 },
  ];
  const long = `Muy buenos días ${"a todos ustedes y a todas sus familias ".repeat(3)}de nuevo.`;
  const heard = await startLlmServer({
    respond: () => ({ status: 200, body: { language: "english", segments } }),
  });
  let asked = 0;
  const llm = await startLlmServer({
    answer: (text) =>
      text.includes("train") ? "El tren llega tarde." : asked++ > 0 ? "Muy buenos días a todos." : long,
  });
  onTestFinished(() => Promise.all([heard.close(), llm.close()]));
  const cwd = scratchFolder({ "a.mp3": NOTE });
  const common = ["a.mp3", "--from", "en", "--no-memory", "--transcription-url", heard.url];
  const dubbed = await runCli(
    [...common, ...llm.flags, "--to", "es", "--tts", "espeak", "--subtitles", "srt"],
    { cwd },
  );
  expect(dubbed.stderr).not.toContain("speech-fast");
  expect(readFileSync(join(cwd, "a_translated.srt"), "utf8")).toContain("Muy buenos días a todos.");

  const run = await runCli([...common, "--provider", UPPER, "--to", "yo", "--out", "b.vtt"], { cwd });
  expect(run.code, run.stderr).toBe(0);
  expect(readFileSync(join(cwd, "b.vtt"), "utf8")).toMatch(/^WEBVTT\n\n.*\nGOOD MORNING\.\n/);
});

test("transcription and speech servers take the place of Whisper and the voice", async () => {
  const lines = SAYS.split(/(?<=\.)\s+/).map((text, index) => ({
    text,
    start: 4.2 * index,
    end: 4.2 * index + 4,
  }));
  const respond = ({ path }) => ({
    status: 200,
    body: path.endsWith("/speech") ? speech(["Hola."]).bytes : { language: "english", segments: lines },
  });
  const server = await startLlmServer({ respond });
  onTestFinished(server.close);
  const cwd = scratchFolder({ "a.mp3": NOTE });
  const servers = ["--transcription-url", server.url, "--speech-url", server.url, "--voice", "coral"];
  const run = await runCli(["a.mp3", "--to", "es", "--provider", UPPER, ...servers], { cwd });
  expect(run.code, run.stderr).toBe(0);
  const spoken = server.requests.flatMap(({ path, body }) => (path.endsWith("/speech") ? body : []));
  expect(spoken).toHaveLength(STARTS.length);
  expect(spoken).toContainEqual(
    expect.objectContaining({ input: "PLEASE START WITHOUT ME.", voice: "coral" }),
  );
  expect(Math.max(...startErrors(readFileSync(join(cwd, "a_translated.mp3")), STARTS, 0.3))).toBeLessThan(
    0.2,
  );
});
