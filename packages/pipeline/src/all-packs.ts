import { didYouMean, IsoglotError } from "@isoglot/model";
import { FONT_PACKS, HYPHENATION, NEURAL_OCR_PACK, OCR_PACKS, READING_PACKS } from "@isoglot/page/packs";
import { findOnnxPack, listOnnxPacks } from "@isoglot/platform/onnx";
import type { Pack } from "@isoglot/platform/packs";
import { findAudioPack, listAudioPacks } from "@isoglot/sound/packs";

export function listPacks(): Pack[] {
  return [
    ...listOnnxPacks(),
    ...listAudioPacks(),
    NEURAL_OCR_PACK,
    ...OCR_PACKS,
    ...FONT_PACKS,
    ...READING_PACKS,
    HYPHENATION,
  ];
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
