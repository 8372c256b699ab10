// What an XLIFF file remembers of its source. It is a note in the header, which CAT tools carry along.
import {
  IsoglotError,
  mergeSettings,
  pickSettings,
  SETTINGS_BY_KEY,
  type Settings,
  TRANSLATION_SETTINGS,
} from "@isoglot/model";
import { sha256 } from "@isoglot/platform/hash";
import { listWhisperModels } from "@isoglot/sound/packs";

export const RECORD_AUTHOR = "isoglot";

export interface SourceRecord {
  version: 1;
  sha256: string;
  /** The target as it was named. CAT tools tend to add a region. */
  to?: string;
  /** Those that decide what the segments are and how they are written back, by dotted key. */
  settings: Record<string, unknown>;
}

/** The file comes back from other hands, so it may set no more than a request to the service may. */
function isRecorded([key, value]: [string, unknown]): boolean {
  // Another model hears other words. One that is listed names no path and no stranger's download.
  if (key === "audio.whisper_model") return listWhisperModels().some(({ name }) => name === value);
  const setting = SETTINGS_BY_KEY.get(key);
  return !!setting?.remote && !setting.secret && !setting.operational && !(key in TRANSLATION_SETTINGS);
}

export function recordOf(bytes: Uint8Array, to: string | undefined, settings: Settings): SourceRecord {
  const defaults = pickSettings(mergeSettings(), () => true);
  const given = Object.entries(pickSettings(settings, () => true)).filter(
    ([key, value]) => JSON.stringify(value) !== JSON.stringify(defaults[key]),
  );
  return { version: 1, sha256: sha256(bytes), to, settings: Object.fromEntries(given.filter(isRecorded)) };
}

/** Nothing, for a note that is no record. */
export function readRecord(note: string): SourceRecord | undefined {
  let record: Partial<Record<keyof SourceRecord, unknown>> | null;
  try {
    record = JSON.parse(note);
  } catch {
    return undefined;
  }
  if (typeof record?.sha256 !== "string") return undefined;
  if (record.version !== 1)
    throw new IsoglotError("newer-store", "It was written by a newer Isoglot. Upgrade to merge it.");
  const settings = Object.entries(record.settings ?? {}).filter(isRecorded);
  const to = typeof record.to === "string" ? record.to : undefined;
  return { version: 1, sha256: record.sha256, to, settings: Object.fromEntries(settings) };
}
