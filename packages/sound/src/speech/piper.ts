import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { IsoglotError, messageOf, type Settings } from "@isoglot/model";
import { readBytes, readError } from "@isoglot/platform/files";
import { loadOnnxRuntime, ONNX_RUNTIME, type OnnxTensor, sessionOptions } from "@isoglot/platform/onnx";
import type { Pack, PackOptions } from "@isoglot/platform/packs";
import { ensurePack, isPackInstalled } from "@isoglot/platform/packs";
import { listPiperVoices, piperVoicePack, VOICE_FILE } from "../audio-packs.js";
import { pronounce } from "./espeak.js";
import type { Speaker, Voice } from "./voice.js";

export interface PiperVoice extends Voice {
  /** Its pack, or the path of the user's own model. */
  source: Pack | string;
}

/** The JSON file beside a voice. */
interface VoiceConfig {
  audio: { sample_rate: number };
  espeak: { voice: string };
  language?: { code: string };
  inference: { noise_scale: number; length_scale: number; noise_w: number };
  phoneme_type?: string;
  phoneme_id_map: Record<string, number[]>;
}

const [PAD, BEGIN, END] = ["_", "^", "$"];

/** A clause and the mark that ends it. A mark inside a word or a number ends nothing. */
const CLAUSE = /(.+?)(?:([,.;:!?])["'”»)]*(?:\s+|$)|$)/gs;

async function readConfig(model: string): Promise<VoiceConfig> {
  const bytes = await readBytes(`${model}.json`);
  try {
    const config: VoiceConfig = JSON.parse(new TextDecoder().decode(bytes));
    const isUsable = config.espeak?.voice && config.phoneme_id_map && config.inference && config.audio;
    if (isUsable && (config.phoneme_type ?? "espeak") === "espeak") return config;
    throw new Error("it does not describe a voice that takes espeak-ng's phonemes");
  } catch (error) {
    throw new IsoglotError("invalid-setting", `Cannot use ${model}.json: ${messageOf(error)}.`, {
      cause: error,
    });
  }
}

const languagesOf = (locale: string, rank: number) => [{ tag: locale.toLowerCase().replace("_", "-"), rank }];

/** Any voice of the Piper collection, whether it has been fetched or not. */
export function piperVoiceNamed(name: string): PiperVoice | undefined {
  const source = piperVoicePack(name);
  if (!source) return undefined;
  return { name, source, languages: languagesOf(name.split("-")[0] ?? "", isPackInstalled(source) ? 1 : 2) };
}

async function voicesInFolder(folder: string): Promise<PiperVoice[]> {
  const files = await readdir(folder).catch((error: unknown) => {
    throw readError(folder, error);
  });
  const voices: PiperVoice[] = [];
  for (const file of files.filter((name) => name.endsWith(".onnx")).sort()) {
    const source = join(folder, file);
    const { language, espeak } = await readConfig(source);
    const name = file.slice(0, -".onnx".length);
    voices.push({ name, source, languages: languagesOf(language?.code ?? espeak.voice, 0) });
  }
  return voices;
}

/** The user's own voices, then those that have been fetched or would be on first use. */
export async function listKnownPiperVoices({ audio }: Settings): Promise<PiperVoice[]> {
  const own = audio.voices_folder ? await voicesInFolder(audio.voices_folder) : [];
  return [...own, ...(await listPiperVoices()).flatMap((name) => piperVoiceNamed(name) ?? [])];
}

export function needsDownload({ source }: PiperVoice): boolean {
  return !isPackInstalled(ONNX_RUNTIME) || (typeof source !== "string" && !isPackInstalled(source));
}

/** The path of the voice's model, with all that it needs fetched. */
export async function ensurePiperVoice({ source }: PiperVoice, options: PackOptions): Promise<string> {
  const model = typeof source === "string" ? source : join(await ensurePack(source, options), VOICE_FILE);
  await readConfig(model);
  await loadOnnxRuntime(options);
  return model;
}

/** espeak-ng drops the punctuation, and the voice needs it for its pauses and its tune. */
async function phonemeIds(text: string, config: VoiceConfig, signal?: AbortSignal): Promise<number[]> {
  const clauses: string[] = [];
  for (const [, words = "", mark = ""] of text.matchAll(CLAUSE)) {
    clauses.push((await pronounce(config.espeak.voice, words, signal)) + mark);
  }
  const ids = config.phoneme_id_map;
  const symbols = [BEGIN, ...clauses.join(" ").normalize("NFD")].filter((symbol) => ids[symbol]);
  return [...symbols.flatMap((symbol) => [symbol, PAD]), END].flatMap((symbol) => ids[symbol] ?? []);
}

export async function piperSpeaker(model: string, threads: number, options: PackOptions): Promise<Speaker> {
  const config = await readConfig(model);
  const { Tensor, InferenceSession } = await loadOnnxRuntime(options);
  const session = await InferenceSession.create(model, sessionOptions(threads)).catch((error: unknown) => {
    throw new IsoglotError("tool-failed", `Cannot load the voice ${model}: ${messageOf(error)}`, {
      cause: error,
    });
  });
  const integers = (values: number[], dims: number[]) =>
    new Tensor("int64", BigInt64Array.from(values, BigInt), dims);
  const { noise_scale, length_scale, noise_w } = config.inference;

  async function speak(text: string) {
    const ids = await phonemeIds(text, config, options.signal);
    const inputs: Record<string, OnnxTensor> = {
      input: integers(ids, [1, ids.length]),
      input_lengths: integers([ids.length], [1]),
      scales: new Tensor("float32", Float32Array.of(noise_scale, length_scale, noise_w), [3]),
      ...(session.inputNames.includes("sid") && { sid: integers([0], [1]) }),
    };
    const [output] = Object.values(await session.run(inputs));
    const samples = output?.data instanceof Float32Array ? output.data : new Float32Array();
    return { rate: config.audio.sample_rate, samples };
  }
  return { speak, close: () => session.release() };
}
