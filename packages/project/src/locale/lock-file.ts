import { readFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { IsoglotError, messageOf, type Settings } from "@isoglot/model";
import { folderOfLanguages } from "@isoglot/pipeline";
import { withFileLock } from "@isoglot/platform/file-lock";
import { readError, systemCode, writeAtomically } from "@isoglot/platform/files";

const LOCK_NAME = "isoglot.lock";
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

/** Records as the lock file spells them. Most are only compared, so none is taken apart before it is asked for. */
export type StoredKeys = Readonly<Record<string, string>>;

interface StoredFile {
  language: string;
  keys: StoredKeys;
}

export interface FileRecord {
  language: string;
  keys: ReadonlyMap<string, KeyRecord>;
  /** Further records, which stay as they were stored. */
  unchanged?: ReadonlyMap<string, string>;
}

export type KeyRecords = Pick<ReadonlyMap<string, KeyRecord>, "get">;

const KEY_RECORD = /^([\da-f]+) ([\da-f]+)(?: (copied|partial|edited|review))?$/;

export function recordsIn(keys: StoredKeys = {}): KeyRecords {
  return {
    get(key) {
      const [, source, target, state = "translated"] =
        (Object.hasOwn(keys, key) && KEY_RECORD.exec(keys[key] ?? "")) || [];
      return source && target ? { source, target, state: state as KeyRecord["state"] } : undefined;
    },
  };
}

export const printRecord = ({ source, target, state }: KeyRecord) =>
  `${source} ${target}${state === "translated" ? "" : ` ${state}`}`;

export const lockPathOf = ({ lock_file }: Pick<Settings, "lock_file">, output: string, to: string) =>
  resolve(lock_file ?? join(folderOfLanguages(output, to), LOCK_NAME));

function checkFile(file: StoredFile): StoredFile {
  const faulty = Object.keys(file.keys).find((key) => !KEY_RECORD.test(file.keys[key] ?? ""));
  if (faulty !== undefined) throw new Error(`the record of "${faulty}" is not valid`);
  return file;
}

function readText(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    if (systemCode(error) === "ENOENT" || systemCode(error) === "ENOTDIR") return undefined;
    throw readError(path, error);
  }
}

function parseLock(path: string, text: string | undefined): Map<string, StoredFile> {
  if (text === undefined) return new Map();
  try {
    const { version, files } = JSON.parse(text.replace(/^\ufeff/, ""));
    if (typeof version !== "number") throw new Error("it has no version");
    if (version <= VERSION) {
      return new Map(Object.entries<StoredFile>(files).map(([name, file]) => [name, checkFile(file)]));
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

function printBlock(names: string[], indent: string, print: (name: string) => string): string {
  const lines = names.sort().map((name) => `\n${indent}  ${JSON.stringify(name)}: ${print(name)}`);
  return `{${lines.join(",")}\n${indent}}`;
}

function printFile(
  language: string,
  names: string[],
  recordOf: (name: string) => string | undefined,
): string {
  const keys = printBlock(names, "      ", (name) => `"${recordOf(name)}"`);
  return `{\n      "language": ${JSON.stringify(language)},\n      "keys": ${keys}\n    }`;
}

function printChanged({ language, keys, unchanged = new Map() }: FileRecord): string {
  const names = [...unchanged.keys()].concat([...keys.keys()].filter((name) => !unchanged.has(name)));
  return printFile(language, names, (name) => {
    const record = keys.get(name);
    return record ? printRecord(record) : unchanged.get(name);
  });
}

/** Sorted, and a line for each key, so that version control merges it as it does the locale files. */
function printLock(
  stored: ReadonlyMap<string, StoredFile>,
  changed: ReadonlyMap<string, FileRecord>,
): string {
  const files = printBlock([...new Set([...stored.keys(), ...changed.keys()])], "  ", (name) => {
    const record = changed.get(name);
    const { language = "", keys = {} } = stored.get(name) ?? {};
    return record ? printChanged(record) : printFile(language, Object.keys(keys), (key) => keys[key]);
  });
  return `{\n  "version": ${VERSION},\n  "files": ${files}\n}\n`;
}

const nameIn = (lock: string, output: string) => relative(dirname(lock), output).replaceAll(sep, "/");

/** The lock files of one run. Each is read once, however many locale files it speaks of. */
export class LockFiles {
  private readonly opened = new Map<string, { text: string | undefined; files: Map<string, StoredFile> }>();
  private readonly unsaved = new Map<string, Map<string, FileRecord>>();

  get(lock: string, output: string): StoredFile | undefined {
    let opened = this.opened.get(lock);
    if (!opened) {
      const text = readText(lock);
      opened = { text, files: parseLock(lock, text) };
      this.opened.set(lock, opened);
    }
    return opened.files.get(nameIn(lock, output));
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
        const opened = this.opened.get(lock);
        const stored = opened && opened.text === before ? opened.files : parseLock(lock, before);
        const after = printLock(stored, new Map(saving));
        if (after !== before?.replaceAll("\r\n", "\n")) await writeAtomically(lock, after);
        for (const [name, record] of saving) if (changed.get(name) === record) changed.delete(name);
      });
    }
  }
}
