import { type Content, isOnDisk, segmentsFor, type Translations, type Warning } from "@isoglot/model";
import { formatOfName, isLocalePath, localeFormatOf, type Source } from "@isoglot/pipeline";
import type { PairRequest } from "./locale-pair.js";
import type { Narrowed, NarrowRequest } from "./settled-keys.js";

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
  /** The result goes into what the target has, rather than in its place. */
  merges: boolean;
  /** The target as it was read, where the update only adds to it. Any other content needs a backup. */
  extended?: Uint8Array;
  /** The bytes to write, given the freshly rendered source. */
  merge(rendered: Uint8Array, translations: Translations): Promise<Uint8Array>;
  /** Notes the new state for the lock file, once the output is written. */
  record(): void;
}

export interface LocaleUpdateRequest extends PairRequest {
  /** The file was found by walking a folder, where a JSON or YAML file is as likely to be data. */
  walked: boolean;
}

const isUpdatedByKey = ({
  input,
  walked,
  settings,
}: Pick<LocaleUpdateRequest, "input" | "walked" | "settings">) =>
  !walked || Boolean(settings.lock_file) || isLocalePath(input);

/** A smaller file costs little to read whole, and its translator then sees all of it. */
const LEAST_NARROWED_BYTES = 100_000;

/** The keys of a large locale file that need no look, before it is extracted. Nothing, where all of it is to be read. */
export async function narrowLocaleUpdate(
  { input, walked }: Pick<LocaleUpdateRequest, "input" | "walked">,
  { bytes, ...named }: Source<Content>,
  request: Omit<NarrowRequest, "source">,
): Promise<Narrowed | undefined> {
  const { settings, outputs } = request;
  if (isOnDisk(bytes) || bytes.length < LEAST_NARROWED_BYTES || formatOfName(input)?.binary) return undefined;
  const isPlainUpdate = settings.merge && !settings.prune && !settings.encoding;
  if (
    !isPlainUpdate ||
    !isUpdatedByKey({ input, walked, settings }) ||
    outputs.some(({ path }) => path === input)
  )
    return undefined;
  const { findSettled } = await import("./settled-keys.js");
  // Whatever is wrong with a file, the update itself meets it too, and reports it for the target concerned.
  return findSettled({ ...request, source: { ...named, bytes } }).catch(() => undefined);
}

/** Nothing, for a file that is not updated key by key. */
export async function planLocaleUpdate(request: LocaleUpdateRequest): Promise<LocaleUpdate | undefined> {
  const { input, output, document, to } = request;
  const format = localeFormatOf(document.mime);
  if (!format) return undefined;
  if (input === output) {
    const isStale = segmentsFor(document.segments, to).some(({ context }) => context?.key !== undefined);
    return {
      known: {},
      warnings: [],
      isStale,
      merges: true,
      merge: async (rendered) => rendered,
      record: () => undefined,
    };
  }
  if (!isUpdatedByKey(request)) return undefined;
  const { updateKeys } = await import("./update-keys.js");
  return updateKeys(format, request);
}
