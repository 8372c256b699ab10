import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { describeLanguage, IsoglotError, type StageContext } from "@isoglot/model";
import { ensurePack } from "@isoglot/platform/packs";
import type { Network } from "./neural/network.js";
import { findOcrPack, MODEL_FOLDER } from "./ocr-packs.js";

/** What reads a line: one of Tesseract's models, by its name for it (`jpn`, `chi_sim`), or the neural recogniser. */
export type Model =
  { name: string; path: string; network?: undefined } | { name: "neural"; network: Network };

/** Languages in Latin letters with dots below or stacked accents, which the neural recogniser lacks. */
const BEYOND_NEURAL = new Set(["vi", "yo", "ig"]);

export function isNeuralLanguage(language: string): boolean {
  const { base, script } = describeLanguage(language);
  return /^(Latn|Hans|Hant|Jpan)$/.test(script) && !BEYOND_NEURAL.has(base);
}

export const BASE_MODEL = "eng";

/** Where Tesseract's name is not the language's ISO 639-3 code. */
const MODEL_NAMES: Record<string, string> = { Hans: "chi_sim", Hant: "chi_tra", nb: "nor", nn: "nor" };

/** For a language with no model of its own, the one that knows most of its letters. */
const STAND_INS: Record<string, string> = {
  Latn: BASE_MODEL,
  Cyrl: "kir",
  Arab: "fas",
  Deva: "hin",
  Hebr: "heb",
  ca: "fra",
  gl: "spa",
  eu: "spa",
  af: "nld",
  sv: "deu",
  fi: "deu",
  et: "deu",
  az: "tur",
  mk: "srp",
};

/** Where Linux distributions and Homebrew put their Tesseract language packages. */
const SYSTEM_FOLDERS = [
  "/usr/share/tesseract-ocr/5/tessdata",
  "/usr/share/tesseract/tessdata",
  "/usr/share/tessdata",
  "/usr/local/share/tessdata",
  "/opt/homebrew/share/tessdata",
];

function findIn(folders: (string | undefined)[], name: string): string | undefined {
  return folders.flatMap((folder) => (folder ? join(folder, `${name}.traineddata`) : [])).find(existsSync);
}

async function findPacked(name: string, { settings, signal, onProgress }: StageContext) {
  const file = join(MODEL_FOLDER, `${name}.traineddata.gz`);
  if (name === BASE_MODEL) {
    // A release carries this one file, since the package that it comes from is five times its size.
    const carried = join(dirname(fileURLToPath(import.meta.url)), file);
    if (existsSync(carried)) return carried;
    return join(dirname(createRequire(import.meta.url).resolve("@tesseract.js-data/eng")), file);
  }
  const pack = findOcrPack(name);
  return pack && join(await ensurePack(pack, { offline: settings.offline, signal, onProgress }), file);
}

/** From the user's folder, a pack (fetched if need be), or a Tesseract that is installed. */
async function findModel(name: string, context: StageContext): Promise<Model | undefined> {
  const path =
    findIn([context.settings.ocr.data_folder], name) ??
    (await findPacked(name, context)) ??
    findIn([process.env.TESSDATA_PREFIX, ...SYSTEM_FOLDERS], name);
  return path ? { name, path } : undefined;
}

/** For a model that would help and is not needed: one that cannot be fetched is simply not there. */
export function findOptionalModel(name: string, context: StageContext): Promise<Model | undefined> {
  return findModel(name, context).catch((error: unknown) => {
    if (error instanceof IsoglotError && /pack-missing|download-failed/.test(error.code)) return undefined;
    throw error;
  });
}

export function modelNameOf(language: string): string {
  const { base, script, iso3 } = describeLanguage(language);
  // A model knows one script, so Serbian in Latin letters is not Tesseract's `srp`.
  const usual = script === describeLanguage(base).script;
  return MODEL_NAMES[script] ?? MODEL_NAMES[base] ?? (usual ? iso3 : `${iso3}_${script.toLowerCase()}`);
}

export function adviceOnModel(language: string): string {
  return `Put Tesseract's ${modelNameOf(language)}.traineddata in the folder that ocr.data_folder names.`;
}

/** The language's own model, or else a stand-in. */
export async function modelFor(language: string, context: StageContext): Promise<Model> {
  const { base, script, name } = describeLanguage(language);
  const standIn = STAND_INS[base] ?? STAND_INS[script];
  const model =
    (await findModel(modelNameOf(language), context)) ?? (standIn && (await findModel(standIn, context)));
  if (model) return model;
  throw new IsoglotError(
    "unsupported-language",
    `There is no OCR data for ${name}. ${adviceOnModel(language)}`,
  );
}
