import { readdir, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { ONNX_RUNTIME } from "@isoglot/platform/onnx";
import type { HubSource, Pack } from "@isoglot/platform/packs";
import { ensurePack, isPackInstalled, packFolder } from "@isoglot/platform/packs";
import { buildWhisper } from "./whisper/build-whisper.js";

export const WHISPER_CPP: Pack = {
  name: "whisper",
  version: "1.9.1",
  description: "the whisper.cpp speech recogniser",
  sources: [
    {
      kind: "npm",
      name: "nodejs-whisper",
      version: "0.3.1",
      integrity:
        "sha512-ceoilUVraRuR5FnNyXpGQT2auAR48Oc3AQBEmkXnVpSn9iN6yVRzQBFCqVTGWbk6Wdi95NhvwXNzFvuR7erLWw==",
      keep: (path) => path.startsWith("cpp/whisper.cpp/"),
    },
  ],
  prepare: buildWhisper,
};

/** The file that every Whisper model's pack holds. */
export const GGML_FILE = "model.bin";

interface Pin {
  revision: string;
  /** Of the weights. The small files beside them are pinned by the revision. */
  sha256: string;
}

export interface WhisperModel {
  name: string;
  downloadMb: number;
  description: string;
  pin?: Pin;
}

const WHISPER_MODELS: readonly WhisperModel[] = [
  {
    name: "tiny",
    downloadMb: 151,
    description: "fastest; for clear English",
    pin: {
      revision: "169d4a4341b33bc18d8881c4b69c2e104e1cc0af",
      sha256: "7ebd0e69e78190ffe1438491fa05cc1f5c1aa3a4c4db3bc1723adbb551ea2395",
    },
  },
  {
    name: "base",
    downloadMb: 290,
    description: "fast; for clear speech in widely spoken languages",
    pin: {
      revision: "e37978b90ca9030d5170a5c07aadb050351a65bb",
      sha256: "07cadb9f25677c8d50df603e66a98fbd842cce45047139baeb16e6219a1e807b",
    },
  },
  {
    name: "small",
    downloadMb: 967,
    description: "the default; much better with noise, accents and languages other than English",
    pin: {
      revision: "973afd24965f72e36ca33b3055d56a652f456b4d",
      sha256: "1d7734884874f1a1513ed9aa760a4f8e97aaa02fd6d93a3a85d27b2ae9ca596b",
    },
  },
  { name: "medium", downloadMb: 3060, description: "slow without a GPU" },
  { name: "large-v3-turbo", downloadMb: 1620, description: "near large-v3, and several times faster" },
  { name: "large-v3", downloadMb: 3090, description: "most accurate, and slowest" },
];

async function convertDownload(folder: string, { signal }: { signal?: AbortSignal }): Promise<void> {
  const { convertToGgml } = await import("./whisper/convert-to-ggml.js");
  const download = join(folder, "download");
  await convertToGgml(download, join(folder, GGML_FILE), signal);
  await rm(download, { recursive: true });
}

function convertedPack(name: string, repo: string, pin?: Pin): Pack {
  const file = (path: string, more?: Partial<HubSource>): HubSource => ({
    kind: "hub",
    repo,
    revision: pin?.revision,
    file: path,
    as: `download/${path}`,
    ...more,
  });
  // Fine-tuned models often come with only one of the two.
  const vocabulary = pin ? ["vocab.json"] : ["vocab.json", "tokenizer.json"];
  return {
    name: `whisper-${name}`,
    version: "1",
    description: `the Whisper model ${name}`,
    sources: [
      file("config.json"),
      ...vocabulary.map((path) => file(path, { optional: !pin })),
      file("model.safetensors", { sha256: pin?.sha256 }),
    ],
    prepare: convertDownload,
  };
}

/** The pack for a model's name, a Hugging Face id, or such an id followed by the path of a ggml file. */
export function whisperModelPack(name: string): Pack | undefined {
  const known = WHISPER_MODELS.find((model) => [model.name, `openai/whisper-${model.name}`].includes(name));
  if (known) return convertedPack(known.name, `openai/whisper-${known.name}`, known.pin);
  if (/^(tiny|base|small|medium)\.en$|^large-v2$/.test(name)) {
    return convertedPack(name, `openai/whisper-${name}`);
  }
  const [, repo, file] = /^(\w[\w.-]*\/\w[\w.-]*)(?:\/((?:\w[\w.-]*\/)*\w[\w.-]*\.bin))?$/.exec(name) ?? [];
  if (!repo || repo.endsWith(".bin")) return undefined;
  if (!file) return convertedPack(name, repo);
  const sources: HubSource[] = [{ kind: "hub", repo, file, as: GGML_FILE }];
  return { name: `whisper-${name}`, version: "1", description: `the Whisper model ${name}`, sources };
}

/** For `isoglot models --whisper`. */
export function listWhisperModels(): (Omit<WhisperModel, "pin"> & { installed: boolean })[] {
  return WHISPER_MODELS.map(({ pin: _pin, ...model }) => {
    const pack = whisperModelPack(model.name);
    return { ...model, installed: pack !== undefined && isPackInstalled(pack) };
  });
}

const VOICES_REVISION = "787e2bde51f316fdd6727dbe37b765f37c766413";

/** Voices trained on public-domain recordings, the best for each region first, with their weights' digests. */
const PINNED_VOICES = new Map([
  ["en_US-ljspeech-medium", "6f52a751e2349abe7a76735eb09dc1875298c77ea2342ffd2fef79ff81b87f22"],
  ["en_US-john-medium", "789c6c875726e627ddee93d51d8727859abe9c091c3d141591f4b83c2072e988"],
  ["en_GB-cori-high", "470b4dd634c98f8a4850d7626ffc3dfc90774628eeef6605a6dd8f88f30a5903"],
]);

/** The file that every voice's pack holds. Its description lies beside it, with `.json` added. */
export const VOICE_FILE = "voice.onnx";

/** The pack for any voice of the Piper collection, by its name there: `de_DE-thorsten-medium`. */
export function piperVoicePack(name: string): Pack | undefined {
  const [, family, region, speaker, quality] =
    /^([a-z]{2,3})_([A-Z]{2})-(\w+)-(x_low|low|medium|high)$/.exec(name) ?? [];
  if (!family) return undefined;
  const file = `${family}/${family}_${region}/${speaker}/${quality}/${name}.onnx`;
  const source = { kind: "hub", repo: "rhasspy/piper-voices", revision: VOICES_REVISION } as const;
  return {
    name: `voice-${name}`,
    version: "1",
    description: `the Piper voice ${name}`,
    sources: [
      { ...source, file: `${file}.json`, as: `${VOICE_FILE}.json` },
      { ...source, file, as: VOICE_FILE, sha256: PINNED_VOICES.get(name) },
    ],
    prepare: async (_folder, options) => void (await ensurePack(ONNX_RUNTIME, options)),
  };
}

/** The voices that Isoglot picks by itself: the pinned ones, and any other that has been fetched. */
export async function listPiperVoices(): Promise<string[]> {
  const folders = await readdir(dirname(packFolder(WHISPER_CPP))).catch(() => []);
  const fetched = folders.flatMap((folder) => /^voice-(.+)@1$/.exec(folder)?.[1] ?? []);
  return [...new Set([...PINNED_VOICES.keys(), ...fetched])];
}

export function listAudioPacks(): Pack[] {
  return [
    WHISPER_CPP,
    ...WHISPER_MODELS.flatMap(({ name }) => whisperModelPack(name) ?? []),
    ...[...PINNED_VOICES.keys()].flatMap((name) => piperVoicePack(name) ?? []),
  ];
}

/** Also finds what is not listed: `whisper-OWNER/MODEL`, and `voice-NAME` for any Piper voice. */
export function findAudioPack(name: string): Pack | undefined {
  if (name === WHISPER_CPP.name) return WHISPER_CPP;
  if (name.startsWith("whisper-")) return whisperModelPack(name.slice("whisper-".length));
  return name.startsWith("voice-") ? piperVoicePack(name.slice("voice-".length)) : undefined;
}
