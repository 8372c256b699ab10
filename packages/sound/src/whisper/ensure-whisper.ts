import { open, readdir, stat } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { advise, didYouMean, IsoglotError } from "@isoglot/model";
import { sha256 } from "@isoglot/platform/hash";
import type { Pack, PackOptions } from "@isoglot/platform/packs";
import { ensurePack, isPackInstalled, packFolder } from "@isoglot/platform/packs";
import { findProgram } from "@isoglot/platform/programs";
import { GGML_FILE, listWhisperModels, WHISPER_CPP, whisperModelPack } from "../audio-packs.js";
import { WHISPER_PROGRAM } from "./build-whisper.js";
import { convertToGgml, GGML_MAGIC } from "./convert-to-ggml.js";

/** The user's own `whisper-cli`, which may use a GPU, or else the one that was built earlier. */
export function findWhisperProgram(): string | undefined {
  const built = isPackInstalled(WHISPER_CPP) ? join(packFolder(WHISPER_CPP), WHISPER_PROGRAM) : undefined;
  return findProgram("whisper-cli") ?? built;
}

export async function ensureWhisperProgram(options: PackOptions): Promise<string> {
  return findWhisperProgram() ?? join(await ensurePack(WHISPER_CPP, options), WHISPER_PROGRAM);
}

async function checkedGgml(path: string): Promise<string> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(4), 0, 4, 0).finally(() => file.close());
  if (buffer.readUInt32LE() === GGML_MAGIC) return path;
  throw new IsoglotError("invalid-setting", `${path} is not a Whisper model in ggml format.`);
}

async function modelInFolder(folder: string, options: PackOptions): Promise<string> {
  const names = (await readdir(folder)).sort();
  const weights = names.filter((name) => name.endsWith(".safetensors"));
  const ggml = names.find((name) => /^ggml.*\.bin$/.test(name));
  if (ggml && weights.length === 0) return checkedGgml(join(folder, ggml));
  const states = await Promise.all(weights.map((name) => stat(join(folder, name))));
  const converted: Pack = {
    name: `whisper-folder-${basename(folder)}`,
    version: sha256(JSON.stringify([folder, states.map(({ size, mtimeMs }) => [size, mtimeMs])])).slice(
      0,
      16,
    ),
    description: `the Whisper model in ${folder}`,
    sources: [],
    prepare: (into) => convertToGgml(folder, join(into, GGML_FILE), options.signal),
  };
  return join(await ensurePack(converted, { ...options, offline: false }), GGML_FILE);
}

/** The ggml file for a model's name, Hugging Face id, folder or file. What needs it is fetched and converted once. */
export async function ensureWhisperModel(model: string, options: PackOptions): Promise<string> {
  const names = listWhisperModels().map(({ name }) => name);
  // A folder that happens to be called "base" does not hide the model of that name.
  const local = names.includes(model) ? undefined : await stat(model).catch(() => undefined);
  if (local)
    return local.isDirectory() ? modelInFolder(resolve(model), options) : checkedGgml(resolve(model));
  const pack = whisperModelPack(model);
  if (pack) return join(await ensurePack(pack, options), GGML_FILE);
  throw new IsoglotError(
    "invalid-setting",
    advise(
      `"${model}" is no Whisper model, Hugging Face id, folder or file.${didYouMean(model, names)}`,
      "See `isoglot models --whisper`.",
      { kind: "operator" },
    ),
  );
}
