import type {
  CustomProvider,
  Hooks,
  Segment,
  Settings,
  Translation,
  Translations,
  Usage,
  Warning,
} from "@isoglot/model";

export interface TranslatorOptions {
  settings: Settings;
  /** Used instead of the provider that the settings would choose. */
  provider?: CustomProvider;
  /** Count what a run would cost; call nothing and store nothing. `usage` is then an estimate. */
  dryRun?: boolean;
  /** Whose approved translations apply: the owner of an API key. Absent for a local user. */
  owner?: string;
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
