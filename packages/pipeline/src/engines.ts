// What the apps need of the translator and the providers, beside translating.

export { type Detection, detectLanguage } from "@isoglot/platform/detect-language";
export { listWhisperModels } from "@isoglot/platform/packs/audio-packs";
export { listProviderModels, type ProviderModels } from "@isoglot/providers/list-models";
export { askForJson } from "@isoglot/translator/ask-json";
export { readGlossary } from "@isoglot/translator/glossary/read-glossary";
export { createTermFinder } from "@isoglot/translator/glossary/rules";
export type { Term } from "@isoglot/translator/glossary/term";
export { type Approval, approveTranslations, findEditFault } from "@isoglot/translator/memory/approve";
export { clearMemory, exportMemory, importMemory, memoryStats } from "@isoglot/translator/memory/commands";
export { listStyles, styleInstruction } from "@isoglot/translator/steering/styles";
