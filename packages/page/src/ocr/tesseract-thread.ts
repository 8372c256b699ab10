// The entry point of an OCR thread. It reads one line at a time, and keeps the models it has used loaded.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { parentPort } from "node:worker_threads";
import { gunzipSync } from "node:zlib";
import { messageOf } from "@isoglot/model";
import { needsBidi } from "@isoglot/text";
import { relaxedSimd, simd } from "wasm-feature-detect";
import type { LineRequest, ThreadReply, Word } from "./tesseract-pool.js";

interface Tesseract {
  Init(folder: null, model: string, engine: number): number;
  SetVariable(name: string, value: string): boolean;
  SetImageFile(orientation: number, angle: number): number;
  Recognize(monitor: null): number;
  GetUTF8Text(): string;
  GetTSVText(page: number): string;
  End(): void;
}

interface Core {
  FS: { writeFile(path: string, data: Uint8Array): void; unlink(path: string): void };
  TessBaseAPI: new () => Tesseract;
}

const LSTM_ONLY = 1;
const MOST_MODELS = 4;
const WORD_LEVEL = "5";
/** In these scripts the text has each space on the wrong side of its word. */
const VARIABLES = {
  // The picture is one line, already cut out: no layout analysis, and no second try with inverted colours.
  tessedit_pageseg_mode: "13",
  tessedit_do_invert: "0",
  preserve_interword_spaces: "1",
  user_defined_dpi: "300",
};

async function loadCore(): Promise<Core> {
  const build = (await relaxedSimd()) ? "relaxedsimd-lstm" : (await simd()) ? "simd-lstm" : "lstm";
  const start: (options: object) => Promise<Core> = createRequire(import.meta.url)(
    `tesseract.js-core/tesseract-core-${build}`,
  );
  // Its remarks would land in the program's own output.
  return start({ print: () => undefined, printErr: () => undefined });
}

const core = await loadCore();
/** By path, the least recently used first. */
const loaded = new Map<string, Tesseract>();

function loadModel(path: string): Tesseract {
  const bytes = readFileSync(path);
  core.FS.writeFile("./model.traineddata", path.endsWith(".gz") ? gunzipSync(bytes) : bytes);
  const tesseract = new core.TessBaseAPI();
  if (tesseract.Init(null, "model", LSTM_ONLY) !== 0)
    throw new Error(`${path} is not a Tesseract LSTM model`);
  core.FS.unlink("./model.traineddata");
  for (const [name, value] of Object.entries(VARIABLES)) tesseract.SetVariable(name, value);
  return tesseract;
}

function tesseractFor(path: string): Tesseract {
  const tesseract = loaded.get(path) ?? loadModel(path);
  loaded.delete(path);
  loaded.set(path, tesseract);
  for (const [stale, unused] of [...loaded].slice(0, -MOST_MODELS)) {
    unused.End();
    loaded.delete(stale);
  }
  return tesseract;
}

function readLine({ model, line }: LineRequest): Word[] {
  const tesseract = tesseractFor(model);
  core.FS.writeFile(
    "/input",
    Buffer.concat([Buffer.from(`P5\n${line.width} ${line.height}\n255\n`), line.data]),
  );
  if (tesseract.SetImageFile(1, 0) !== 0) throw new Error("Tesseract refused a line");
  tesseract.Recognize(null);
  // The table cuts Korean and Japanese into more words than there are spaces, which only the text shows.
  const whole = tesseract.GetUTF8Text();
  let rest = whole;
  return tesseract
    .GetTSVText(0)
    .split("\n")
    .flatMap((row) => {
      const [level, , , , , , left, , width, , confidence, cell = ""] = row.split("\t");
      const text = cell.trim();
      if (level !== WORD_LEVEL || !text) return [];
      const at = rest.indexOf(text);
      const spaced = at < 0 || /\s/.test(rest.slice(0, at)) || needsBidi(whole);
      if (at >= 0) rest = rest.slice(at + text.length);
      return {
        text,
        spaced,
        confidence: Number(confidence),
        left: Number(left),
        right: Number(left) + Number(width),
      };
    });
}

parentPort?.on("message", (request: LineRequest) => {
  let reply: ThreadReply;
  try {
    reply = { words: readLine(request) };
  } catch (error) {
    reply = { failure: messageOf(error) };
  }
  parentPort?.postMessage(reply);
});
