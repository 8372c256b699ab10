import type { Settings, Translations, Warning } from "@isoglot/model";
import type { ExtractedDocument } from "../document.js";

export interface LocaleUpdateRequest {
  /** Absolute paths. They are equal where a bilingual file is filled in place. */
  input: string;
  output: string;
  /** The input's bytes. */
  bytes: Uint8Array;
  document: ExtractedDocument;
  to: string;
  settings: Settings;
}

/** Brings one existing or new target file up to date. Planning reads, but writes nothing. */
export interface LocaleUpdate {
  /** What the target already holds and keeps, so that it is not paid for again. */
  known: Translations;
  /** Merging may add to them. */
  warnings: Warning[];
  /** Why the target is not up to date, judged from the files and the lock file alone. Nothing where it is. */
  stale?: string;
  /** The bytes to write, given the freshly rendered source: keys found only in the target are carried over. */
  merge(rendered: Uint8Array, translations: Translations): Promise<Uint8Array>;
  /** Updates the lock file, once the output is written. */
  record(translations: Translations): Promise<void>;
}

/** Nothing, for a format that is not updated key by key. */
export async function planLocaleUpdate(_request: LocaleUpdateRequest): Promise<LocaleUpdate | undefined> {
  return undefined;
}
