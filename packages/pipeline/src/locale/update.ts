import { segmentsFor, type Translations, type Warning } from "@isoglot/model";
import { localeFormatOf } from "../formats/locale.js";
import type { PairRequest } from "./locale-pair.js";
import { isLocalePath } from "./paths.js";

/** Brings one existing or new target file up to date. Planning reads, but writes nothing. */
export interface LocaleUpdate {
  /** The segments that are not sent, since the target keeps its own translation of them. */
  known: Translations;
  /** Merging may add to them. */
  warnings: Warning[];
  /** The lock file that `record` changes. */
  lock?: string;
  /** Judged from the files and the lock file alone. */
  isStale: boolean;
  /** A source has changed under a person's translation, so the target stays stale after the update. */
  awaitsReview?: boolean;
  /** The target as it is, where the update drops what may be a person's work. */
  discarded?: Uint8Array;
  /** The bytes to write, given the freshly rendered source. */
  merge(rendered: Uint8Array, translations: Translations): Promise<Uint8Array>;
  /** Notes the new state for the lock file, once the output is written. */
  record(): void;
}

export interface LocaleUpdateRequest extends PairRequest {
  /** The file was found by walking a folder, where a JSON or YAML file is as likely to be data. */
  walked: boolean;
}

/** Nothing, for a file that is not updated key by key. */
export async function planLocaleUpdate(request: LocaleUpdateRequest): Promise<LocaleUpdate | undefined> {
  const { input, output, document, to, walked, settings } = request;
  const format = localeFormatOf(document.mime);
  if (!format) return undefined;
  if (input === output) {
    const isStale = segmentsFor(document.segments, to).some(({ context }) => context?.key !== undefined);
    return { known: {}, warnings: [], isStale, merge: async (rendered) => rendered, record: () => undefined };
  }
  if (walked && !settings.lock_file && !isLocalePath(input)) return undefined;
  const { updateKeys } = await import("./update-keys.js");
  return updateKeys(format, request);
}
