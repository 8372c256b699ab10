import { didYouMean, IsoglotError } from "@isoglot/model";
import { findAudioPack, listAudioPacks } from "./audio-packs.js";
import { FONT_PACKS } from "./font-packs.js";
import { OCR_PACKS } from "./ocr-packs.js";
import { findOnnxPack, listOnnxPacks } from "./onnx-packs.js";
import type { Pack } from "./pack.js";
import { READING_PACKS } from "./reading-packs.js";

export function listPacks(): Pack[] {
  return [...listOnnxPacks(), ...listAudioPacks(), ...OCR_PACKS, ...FONT_PACKS, ...READING_PACKS];
}

const GROUPS: Record<string, readonly Pack[]> = {
  fonts: FONT_PACKS,
  ocr: OCR_PACKS,
  readings: READING_PACKS,
};

export const PACK_GROUPS = Object.keys(GROUPS);

/** The packs that a name stands for. Voices and models have names beyond those that are listed. */
export function resolvePacks(name: string): readonly Pack[] {
  const pack =
    listPacks().find((listed) => listed.name === name) ?? findOnnxPack(name) ?? findAudioPack(name);
  const packs = pack ? [pack] : Object.hasOwn(GROUPS, name) && GROUPS[name];
  if (packs) return packs;
  const hint = didYouMean(name, [...listPacks().map((listed) => listed.name), ...PACK_GROUPS]);
  throw new IsoglotError("usage", `There is no pack "${name}".${hint} \`isoglot setup\` lists them.`);
}
