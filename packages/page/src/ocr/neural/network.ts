import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { IsoglotError, messageOf, type StageContext } from "@isoglot/model";
import { loadOnnxRuntime, type OnnxSession, sessionOptions } from "@isoglot/platform/onnx";
import { ensurePack, type PackOptions } from "@isoglot/platform/packs";
import { NEURAL_FILES, NEURAL_OCR_PACK } from "../ocr-packs.js";
import { readCharacterList } from "./characters.js";
import type { Input } from "./input.js";

/** The two models of PP-OCRv6. */
export interface Network {
  /** For each pixel, how likely it is to lie in the middle of a line of text. */
  detect(picture: Input): Promise<Float32Array>;
  /** For each step along a line, how likely each of `classes` is. */
  recognise(line: Input): Promise<Float32Array>;
  /** The first is the blank that stands between characters, and the last is the space. */
  classes: readonly string[];
}

/** A worker lives long, and the models' working memory is some hundreds of megabytes. */
const IDLE_MILLISECONDS = 30_000;
/** The runtime's own remarks would land in the program's output. */
const FATAL_ONLY = 4;

const opened = new Map<string, Promise<Network>>();

function unusable(folder: string, cause: string): IsoglotError {
  return new IsoglotError("invalid-setting", `The OCR models in ${folder} cannot be used: ${cause}.`);
}

async function open(folder: string, options: PackOptions): Promise<Network> {
  const missing = Object.values(NEURAL_FILES).find((file) => !existsSync(join(folder, file)));
  if (missing) throw unusable(folder, `${missing} is missing`);
  const { InferenceSession, Tensor } = await loadOnnxRuntime(options);
  const characters = readCharacterList(await readFile(join(folder, NEURAL_FILES.characters), "utf8"));
  const classes = ["", ...characters, " "];

  const sessions = new Map<string, Promise<OnnxSession>>();
  let running = 0;
  const idle = setTimeout(() => {
    if (running > 0) return;
    for (const session of sessions.values())
      session.then((loaded) => loaded.release()).catch(() => undefined);
    sessions.clear();
  }, IDLE_MILLISECONDS).unref();
  const run = async (file: string, { data, width, height }: Input) => {
    running++;
    try {
      // No two inputs have one shape, so a plan for their memory would never be used again.
      const settings = { ...sessionOptions(), enableMemPattern: false, logSeverityLevel: FATAL_ONLY };
      const loading = sessions.get(file) ?? InferenceSession.create(join(folder, file), settings);
      sessions.set(file, loading);
      const session = await loading;
      const input = new Tensor("float32", data, [1, 3, height, width]);
      const [output] = Object.values(await session.run({ [session.inputNames[0] ?? ""]: input }));
      return { data: output?.data as Float32Array, last: output?.dims.at(-1) };
    } finally {
      running--;
      idle.refresh();
    }
  };

  // A damaged or foreign model shows here, where there is still a choice of engine.
  const blank = (height: number) => ({ data: new Float32Array(3 * height * 32), width: 32, height });
  const tryOut = (file: string, height: number) =>
    run(file, blank(height)).catch((error: unknown) => {
      throw unusable(folder, `${file} does not run (${messageOf(error).split("\n")[0]?.slice(0, 200)})`);
    });
  if ((await tryOut(NEURAL_FILES.detector, 32)).data.length !== 32 * 32)
    throw unusable(folder, `${NEURAL_FILES.detector} is not a detector`);
  if ((await tryOut(NEURAL_FILES.recogniser, 48)).last !== classes.length)
    throw unusable(folder, `the characters in ${NEURAL_FILES.characters} are not those of the recogniser`);
  return {
    classes,
    detect: async (picture) => (await run(NEURAL_FILES.detector, picture)).data,
    recognise: async (line) => (await run(NEURAL_FILES.recogniser, line)).data,
  };
}

/** The variable also holds for programs that use the library, which reads no other settings from there. */
export function modelFolderOf({ settings }: StageContext): string | undefined {
  return settings.ocr.model_folder ?? (process.env.ISOGLOT_OCR_MODEL_FOLDER || undefined);
}

/** From the user's folder, or else from the pack, which is fetched if need be. */
export async function openNetwork(context: StageContext): Promise<Network> {
  const { settings, signal, onProgress } = context;
  const options = { offline: settings.offline, signal, onProgress };
  const folder = modelFolderOf(context) ?? (await ensurePack(NEURAL_OCR_PACK, options));
  const opening = opened.get(folder) ?? open(folder, options);
  opened.set(folder, opening);
  return opening.catch((error: unknown) => {
    opened.delete(folder);
    throw error;
  });
}
