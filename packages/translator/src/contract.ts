import type {
  BuiltInProvider,
  CustomProvider,
  Hooks,
  Segment,
  Settings,
  Translation,
  Translations,
  Usage,
  Warning,
} from "@isoglot/model";

/** A stored translation. Plain JSON. */
export interface MemoryEntry {
  /** A hex digest of whatever changes the answer. */
  key: string;
  source: string;
  text: string;
  from?: string;
  to: string;
  meaning?: string;
  /** The provider and model that wrote it. Absent where a person did. */
  engine?: string;
  corrected?: string;
  reading?: string;
  /** What was flagged, to be said again each time that the entry is used. */
  warnings?: Warning[];
}

/**
 * Where translations are kept. A lookup gives the entries that exist, in any order; a write replaces
 * those with the same key. A store that fails costs a warning, never the run.
 */
export interface MemoryStore {
  /** Called before a run's first request. */
  prepare?(): Promise<void>;
  get(keys: readonly string[]): Promise<MemoryEntry[]>;
  put(entries: readonly MemoryEntry[]): Promise<void>;
  /** What a person approved. `owner` is "" for a local user. */
  getApproved(owner: string, keys: readonly string[]): Promise<MemoryEntry[]>;
  putApproved(owner: string, entries: readonly MemoryEntry[]): Promise<void>;
}

export interface RateRequest {
  /** Equal for all requests that draw on one quota. It holds no secret. */
  account: string;
  /** An estimate, for the prompt and the answer together. */
  tokens: number;
  requestsPerMinute?: number;
  tokensPerMinute?: number;
}

/** Asked before each request, where the settings name a rate. */
export interface RateLimiter {
  /**
   * Counts the request and answers 0, or counts nothing and answers the milliseconds after which to
   * ask again. A request larger than the whole token rate is let through when the minute is empty.
   */
  reserve(request: RateRequest): Promise<number>;
}

export interface TranslatorOptions {
  settings: Settings;
  /** Used instead of the provider that the settings would choose. */
  provider?: CustomProvider | BuiltInProvider;
  /** Count what a run would cost; call nothing and store nothing. `usage` is then an estimate. */
  dryRun?: boolean;
  /** Whose approved translations apply: the owner of an API key. Absent for a local user. */
  owner?: string;
  /** Used instead of the SQLite file in the data folder. */
  memory?: MemoryStore;
  /** Used instead of this process's own count, so that several processes can share a rate. */
  rateLimiter?: RateLimiter;
}

export interface Engine {
  provider: string;
  model?: string;
  /** It cannot work without the source language, as rule-based and Marian engines cannot. */
  needsSource: boolean;
  /** What to tell a user who did not choose this engine: which it is, and how to get better quality. */
  notice?: string;
}

export interface TranslateRequest extends Hooks {
  from?: string;
  to: string;
  /** Called as each segment's final translation is known. */
  onTranslation?: (segment: Segment, translation: Translation) => void;
  /** Someone is reading along: the first segments should come back soon. */
  streaming?: boolean;
}

/** Every segment is counted exactly once. */
export interface SegmentCounts {
  total: number;
  translated: number;
  /** From the memory, or from an existing locale file. */
  remembered: number;
  /** With nothing to translate, and so never sent. */
  skipped: number;
  /** Left in the source language, each with a warning. */
  failed: number;
}

export interface TranslationOutcome {
  /** Failed segments have no entry. Skipped ones have their own text. */
  translations: Translations;
  counts: SegmentCounts;
  warnings: Warning[];
  usage: Usage;
  /** The glossary terms found in the segments. */
  terms: string[];
}

export interface Translator {
  engine: Engine;
  /** Calls may overlap, and then share batches. It throws only for what stops a whole run. */
  translate(segments: readonly Segment[], request: TranslateRequest): Promise<TranslationOutcome>;
  close(): Promise<void>;
}
