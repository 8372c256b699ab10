import { extname } from "node:path";
import { type Content, pickSettings, SETTINGS_BY_KEY, type Settings } from "@isoglot/model";
import { sha256OfContent } from "@isoglot/platform/content";
import { existsSync, statSync } from "@isoglot/platform/disk";
import { sha256, sha256OfFile } from "@isoglot/platform/hash";
import { type Manifest, type OutputRecord, sidecarsOf } from "./manifest.js";
import type { PlannedOutput } from "./plan.js";

const DIGEST_LENGTH = 16;

/** These choose the engine, which is recorded by itself: `--check` must work where none is set up. */
const ENGINE_KEYS = ["provider", "model", "base_url"];

export const digestOf = (bytes: Content) => sha256OfContent(bytes).slice(0, DIGEST_LENGTH);

export const digestOfFile = (path: string) => sha256OfFile(path).slice(0, DIGEST_LENGTH);

/** What an output must have been made with to be up to date. */
export interface Recipe {
  settings: string;
  /** The digest of the same settings as an earlier release wrote it. */
  formerSettings: string;
  /** Absent where any engine will do. */
  engine?: string;
}

/**
 * Only settings that differ from their default count, so that a release with new ones makes nothing stale. One whose
 * default has changed always counts, which tells its records from those that were made under the former default.
 */
export function digestSettings(settings: Settings): Pick<Recipe, "settings" | "formerSettings"> {
  const shaping = pickSettings(
    settings,
    (setting, key) => !setting.operational && !setting.secret && !ENGINE_KEYS.includes(key),
  );
  const [entries, formerEntries]: [unknown[], unknown[]] = [[], []];
  for (const key of Object.keys(shaping).sort()) {
    const [value, setting] = [shaping[key], SETTINGS_BY_KEY.get(key)];
    const isDefault = JSON.stringify(value) === JSON.stringify(setting?.default);
    if (isDefault && setting?.formerDefault === undefined) continue;
    // A file counts by its content, since its path differs between machines.
    const isFile =
      setting?.path && typeof value === "string" && statSync(value, { throwIfNoEntry: false })?.isFile();
    const entry = [key, isFile ? digestOfFile(value) : value];
    entries.push(entry);
    if (!isDefault && value !== setting?.formerDefault) formerEntries.push(entry);
  }
  const digest = (list: unknown[]) => sha256(JSON.stringify(list)).slice(0, DIGEST_LENGTH);
  return { settings: digest(entries), formerSettings: digest(formerEntries) };
}

function follows(record: OutputRecord, source: string, to: string, recipe: Recipe): boolean {
  const isSetAlike = record.settings === recipe.settings || record.settings === recipe.formerSettings;
  if (record.source !== source || record.to !== to || !isSetAlike) return false;
  return record.state === "copied" || recipe.engine === undefined || record.engine === recipe.engine;
}

export function isAsWritten(path: string, record: OutputRecord | undefined): boolean {
  return record !== undefined && existsSync(path) && digestOfFile(path) === record.output;
}

/** A person's edits leave an output up to date; only a locale file is looked at again, for keys they removed. */
export function isFresh(
  record: OutputRecord | undefined,
  source: string,
  output: PlannedOutput,
  recipe: Recipe,
): boolean {
  if (!record || !follows(record, source, output.to, recipe)) return false;
  if (record.state === "merged") return isAsWritten(output.path, record);
  if (record.state !== "done" && record.state !== "copied") return false;
  return existsSync(output.path) && sidecarsOf(output.path, record).every((path) => existsSync(path));
}

/** The same translation at another path, as after adding a language moves `out/a.md` to `out/ja/a.md`. */
export function findTwin(manifest: Manifest, source: string, output: PlannedOutput, recipe: Recipe) {
  const path = manifest.findOutput(source, output.to);
  const record = path === undefined ? undefined : manifest.get(path);
  if (!path || record?.state !== "done" || record.sidecars || extname(path) !== extname(output.path))
    return undefined;
  return follows(record, source, output.to, recipe) && isAsWritten(path, record)
    ? { path, record }
    : undefined;
}
