import type {
  Brief,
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
  /** The version of the hard checks that it passed. */
  checks?: number;
  /** The key of the brief under which it was written. */
  brief?: string;
  /** An entry with a kind is no translation: a brief with its JSON as `text`, or the place of an answer taken back. */
  kind?: "brief" | "withdrawn";
  /** Of an approved text that differs from place to place. A place with no text is left to the machine. */
  places?: { text?: string; marks: string[] }[];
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
  /** Needed only where approvals can be taken back, as in the service's editor. */
  removeApproved?(owner: string, keys: readonly string[]): Promise<void>;
  /** Without it, only exact matches are found. */
  near?: NearIndex;
}

/** Says that the entry with `key` is the latest in a bucket. Texts that are much alike share some buckets. */
export type Posting = [bucket: number, key: string];

/**
 * A table from buckets to keys. `approvedBy` names the owner whose approved entries are meant; without it,
 * those of models are. A key whose entry has gone does no harm.
 */
export interface NearIndex {
  add(postings: readonly Posting[], approvedBy?: string): Promise<void>;
  /** The postings that exist, in any order. */
  find(buckets: readonly number[], approvedBy?: string): Promise<Posting[]>;
  /** Hands over, once, about `most` of the entries that were stored before there was an index. */
  takeBacklog(most: number, approvedBy?: string): Promise<MemoryEntry[]>;
  hasApproved(owner: string): Promise<boolean>;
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
  /** Told what each request cost, as it returns. Of a request that several runs share, each is told its part. */
  onUsage?: UsageListener;
  /** Told the keys of the machine entries that the run reads or writes, so that they can be removed with its document. */
  onMemoryUse?: (keys: string[]) => void;
  /** Told what a person who waits should know, such as that the provider is throttling requests. */
  onNotice?: (notice: string) => void;
  /**
   * For a caller that can try again later: an outage or a throttle that outlasts the retries is thrown as
   * `unavailable`, instead of leaving segments untranslated.
   */
  stopOnOutage?: boolean;
}

export type UsageListener = (usage: Usage, engine: { provider: string; model?: string }) => void;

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
  /** All of the document's segments, where only some are to be translated. */
  whole?: readonly Segment[];
  /** The translations that the others already have. */
  known?: Translations;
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
  brief?: Brief;
}

/** A translation that does not fit, and the characters that would. */
export interface TooLong {
  segment: Segment;
  text: string;
  budget: number;
}

export interface Folder {
  /** The same in every run over it. */
  name: string;
  /** The segments of each document that is to be translated, or of a sample of them. */
  documents: readonly (readonly Segment[])[];
}

export interface Translator {
  engine: Engine;
  /** Calls may overlap, and then share batches. It throws only for what stops a whole run. */
  translate(segments: readonly Segment[], request: TranslateRequest): Promise<TranslationOutcome>;
  /** Loads what the first request will need, for a caller that is waiting for something else. It never fails. */
  getReady?(): Promise<unknown>;
  /** Only an LLM has it. It gives the translations that came back shorter and passed every check. */
  shorten?(
    tooLong: readonly TooLong[],
    request: TranslateRequest,
  ): Promise<Pick<TranslationOutcome, "translations" | "usage">>;
  /** Only where a brief is made. From now on, documents are taken to belong to this folder, and share its brief. */
  studyTogether?(folder: Folder): void;
  close(): Promise<void>;
}
