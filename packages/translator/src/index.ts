export { priceUsage } from "@isoglot/providers";
export { isWrittenIn, runSoftChecks } from "./answers/soft-checks.js";
export { askForJson, askRun, requireLlm } from "./ask-json.js";
export type {
  MemoryEntry,
  MemoryStore,
  NearIndex,
  Posting,
  RateLimiter,
  SegmentCounts,
  TranslateRequest,
  Translator,
  TranslatorOptions,
  UsageListener,
} from "./contract.js";
export { type Meter, openModels } from "./models.js";
export { type EngineOptions, openRun } from "./run.js";
export { type Trouble, troubleOf } from "./scheduling/trouble.js";
export { findCipher } from "./steering/ciphers.js";
export { listStyles, styleInstruction } from "./steering/styles.js";
export { estimateTokens } from "./tokens.js";
export { createTranslator } from "./translator.js";
