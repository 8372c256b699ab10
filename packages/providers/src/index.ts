export { namesOf } from "./chat-engine.js";
export { type Choice, checkedUrl, chooseEngine, connectionTo, HOW_TO_GET_AN_LLM, namedIn } from "./choose.js";
export { customEngine, isProvider } from "./custom.js";
export type {
  ChatEngine,
  Limits,
  TextEngine,
  TextRequest,
  TokenCount,
  TranslationEngine,
} from "./engine.js";
export { OPENAI_URL } from "./engine.js";
export { type FailureKind, ProviderFailure, toFailure } from "./failure.js";
export { findKeys } from "./find-keys.js";
export { writeLastUsed } from "./last-used.js";
export { type Priced, priceUsage } from "./prices.js";
export { findProvider } from "./table.js";
export { mayBeOpenAis } from "./vendors.js";
export { withModel } from "./with-model.js";
