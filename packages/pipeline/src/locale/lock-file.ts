import { readFileSync } from "node:fs";
import { dirname, relative, sep } from "node:path";
import { IsoglotError, messageOf } from "@isoglot/model";
import { withFileLock } from "@isoglot/platform/file-lock";
import { readError, systemCode, writeAtomically } from "@isoglot/platform/files";

export const LOCK_NAME = "isoglot.lock";
const VERSION = 1;

/** What a key's source and translation were, as digests, when the translation was last seen. */
export interface KeyRecord {
  source: string;
  target: string;
  /**
   * - `translated`: Isoglot wrote it. `copied`: it needed no translation. `partial`: its translation failed.
   * - `edited`: a person wrote it. `review`: a person wrote it, and the source has changed since.
   */
  state: "translated" | "copied" | "partial" | "edited" | "review";
}

export interface FileRecord {
  language: string;
  keys: Map<string, KeyRecord>;
}

const KEY_RECORD = /^([\da-f]+) ([\da-f]+)(?: (copied|partial|edited|review))?$/;

function parseKeys(keys: Record<string, string>): Map<string, KeyRecord> {
  const records = new Map<string, KeyRecord>();
  for (const key of Object.keys(keys)) {
    const [, source, target, state = "translated"] = KEY_RECORD.exec(keys[key] ?? "") ?? [];
    if (!source || !target) throw new Error(`the record of "${key}" is not valid`);
    records.set(key, { source, target, state: state as KeyRecord["state"] });
  }
  return records;
}

function readText(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    if (systemCode(error) === "ENOENT" || systemCode(error) === "ENOTDIR") return undefined;
    throw readError(path, error);
  }
}

function parseLock(path: string, text: string | undefined): Map<string, FileRecord> {
  if (text === undefined) return new Map();
  try {
    const { version, files } = JSON.parse(text.replace(/^\ufeff/, ""));
    if (typeof version !== "number") throw new Error("it has no version");
    if (version <= VERSION) {
      const stored = Object.entries<{ language: string; keys: Record<string, string> }>(files);
      return new Map(stored.map(([name, { language, keys }]) => [name, { language, keys: parseKeys(keys) }]));
    }
  } catch (error) {
    const cause = /^<{7} /m.test(text) ? "it holds a merge conflict" : messageOf(error);
    throw new IsoglotError(
      "invalid-store",
      `${path} is damaged (${cause}). Restore it, or delete it and run \`isoglot adopt\`.`,
    );
  }
  throw new IsoglotError("newer-store", `${path} was written by a newer Isoglot. Upgrade to open it.`);
}

/** Sorted, and a line for each key, so that version control merges it as it does the locale files. */
function printLock(files: Map<string, FileRecord>): string {
  const block = <Value>(map: Map<string, Value>, indent: string, print: (value: Value) => string) => {
    const lines = [...map]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([name, value]) => `\n${indent}  ${JSON.stringify(name)}: ${print(value)}`);
    return `{${lines.join(",")}\n${indent}}`;
  };
  const printKey = ({ source, target, state }: KeyRecord) =>
    `"${source} ${target}${state === "translated" ? "" : ` ${state}`}"`;
  const printFile = ({ language, keys }: FileRecord) =>
    `{\n      "language": ${JSON.stringify(language)},\n      "keys": ${block(keys, "      ", printKey)}\n    }`;
  return `{\n  "version": ${VERSION},\n  "files": ${block(files, "  ", printFile)}\n}\n`;
}

const nameIn = (lock: string, output: string) => relative(dirname(lock), output).replaceAll(sep, "/");

/** The lock files of one run. Each is read once, however many locale files it speaks of. */
export class LockFiles {
  private readonly opened = new Map<string, Map<string, FileRecord>>();
  private readonly unsaved = new Map<string, Map<string, FileRecord>>();

  get(lock: string, output: string): FileRecord | undefined {
    const files = this.opened.get(lock) ?? parseLock(lock, readText(lock));
    this.opened.set(lock, files);
    return files.get(nameIn(lock, output));
  }

  set(lock: string, output: string, record: FileRecord): void {
    this.unsaved.set(lock, (this.unsaved.get(lock) ?? new Map()).set(nameIn(lock, output), record));
  }

  /** Merges with what is on disk, since another process may be writing another language. */
  async save(): Promise<void> {
    for (const [lock, changed] of this.unsaved) {
      if (changed.size === 0) continue;
      await withFileLock(lock, async () => {
        const saving = [...changed];
        const before = readText(lock);
        const after = printLock(new Map([...parseLock(lock, before), ...saving]));
        if (after !== before?.replaceAll("\r\n", "\n")) await writeAtomically(lock, after);
        for (const [name, record] of saving) if (changed.get(name) === record) changed.delete(name);
      });
    }
  }
}
