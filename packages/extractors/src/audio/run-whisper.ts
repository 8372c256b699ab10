import { rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { IsoglotError } from "@isoglot/model";
import { readIfExists } from "@isoglot/platform/files";
import { runProgram } from "@isoglot/platform/programs";
import type { Passage } from "./passages.js";
import { excerpt, type Recording } from "./recording.js";
import type { Line } from "./transcript.js";

export interface Whisper {
  program: string;
  model: string;
  threads: number;
  recording: Recording;
  prompt?: string;
  signal?: AbortSignal;
}

interface WhisperRequest {
  /** Whisper's code for it, or "auto". */
  language: string;
  /** Find the language, and stop there. */
  detectOnly?: boolean;
  onFileDone?: () => void;
}

export interface Heard {
  passage: Passage;
  language: string;
  lines: Line[];
}

/** What `whisper-cli --output-json-full` writes. Times are in milliseconds. */
interface Output {
  result: { language: string };
  transcription: {
    offsets: { from: number; to: number };
    text: string;
    tokens?: { text: string; p: number }[];
  }[];
}

/** Keeps the command line within what Windows allows. */
const FILES_PER_RUN = 1000;

function parseOutput(json: Buffer, passage: Passage): Heard {
  // whisper-cli escapes quotes and backslashes only.
  const output: Output = JSON.parse(json.toString().replace(/\p{Cc}/gu, " "));
  const lines = output.transcription.map(({ offsets, text, tokens = [] }): Line => {
    const words = tokens.filter((token) => !token.text.startsWith("[_"));
    const confidence = words.length > 0 ? words.reduce((sum, { p }) => sum + p, 0) / words.length : undefined;
    return { start: offsets.from / 1000, end: offsets.to / 1000, text, confidence };
  });
  return { passage, language: output.result.language, lines };
}

function failure(stderr: string, { model }: Whisper, language: string): IsoglotError {
  if (stderr.includes("unknown language")) {
    return new IsoglotError("unsupported-language", `Whisper does not know the language "${language}".`);
  }
  if (stderr.includes("failed to initialize whisper context")) {
    return new IsoglotError("tool-failed", `whisper-cli cannot load the model ${model}.`);
  }
  return new IsoglotError("tool-failed", `whisper-cli failed: ${stderr.trim().split("\n").at(-1)}`);
}

/** Transcribes each passage by itself, in one process, so that the model loads once. */
async function runOnce(
  whisper: Whisper,
  passages: readonly Passage[],
  { language, detectOnly, onFileDone }: WhisperRequest,
): Promise<Heard[]> {
  const { program, model, threads, recording, prompt, signal } = whisper;
  const folder = dirname(recording.path);
  const files = passages.map((passage, index) => ({ passage, name: `${index}.wav` }));
  for (const { passage, name } of files)
    await writeFile(join(folder, name), await excerpt(recording, passage.parts));
  const args = [
    ...["--model", model, "--threads", String(threads), "--language", language],
    ...["--output-json-full", "--no-prints"],
    ...(prompt ? ["--prompt", prompt] : []),
    ...(detectOnly ? ["--detect-language"] : []),
    ...files.flatMap(({ name }) => ["--file", name]),
  ];
  const { stderr } = await runProgram(program, args, {
    cwd: folder,
    signal,
    allowFailure: true,
    // Threads that spin while they wait make Whisper many times slower on a busy machine.
    env: { GOMP_SPINCOUNT: process.env.GOMP_SPINCOUNT ?? "2000" },
    onStdout: () => undefined,
    onStderr: (text) => {
      for (const _ of text.matchAll(/saving output/g)) onFileDone?.();
    },
  });
  const results: Heard[] = [];
  for (const { passage, name } of files) {
    // Its exit code is 0 after some failures, so the output is the proof.
    const path = join(folder, `${name}.json`);
    const json = await readIfExists(path);
    if (!json?.length) throw failure(stderr, whisper, language);
    results.push(parseOutput(json, passage));
    await rm(path);
  }
  return results;
}

export async function runWhisper(
  whisper: Whisper,
  passages: readonly Passage[],
  request: WhisperRequest,
): Promise<Heard[]> {
  const heard: Heard[] = [];
  for (let first = 0; first < passages.length; first += FILES_PER_RUN) {
    heard.push(...(await runOnce(whisper, passages.slice(first, first + FILES_PER_RUN), request)));
  }
  return heard;
}
