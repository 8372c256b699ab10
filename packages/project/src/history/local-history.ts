import { readdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { IsoglotError } from "@isoglot/model";
import { readError, readIfExists, systemCode, writeAtomically } from "@isoglot/platform/files";
import { dataFolder } from "@isoglot/platform/folders";
import type { HistoryEntry, HistoryStore } from "./entry.js";

async function namesIn(folder: string): Promise<string[]> {
  try {
    return (await readdir(folder)).filter((name) => /^\d.*\.json$/.test(name)).sort();
  } catch (error) {
    if (systemCode(error) === "ENOENT") return [];
    throw readError(folder, error);
  }
}

async function readEntry(path: string): Promise<HistoryEntry[]> {
  const bytes = await readIfExists(path);
  // Another process has just dropped it.
  if (!bytes) return [];
  let entry: HistoryEntry;
  try {
    entry = JSON.parse(bytes.toString());
  } catch (cause) {
    throw new IsoglotError("invalid-store", `${path} is damaged. Delete it.`, { cause });
  }
  if (entry.version === 1) return [entry];
  throw new IsoglotError("newer-store", `${path} was written by a newer Isoglot. Upgrade to open it.`);
}

/**
 * A file for each entry, so that runs at the same time need no lock and a short run opens no database.
 * With a limit of 0 nothing is added, and what is there stays until it is cleared.
 */
export function localHistory(limit: number, owner?: string): HistoryStore {
  const folder = join(dataFolder(), "history", owner ?? "");
  const remove = (names: string[]) =>
    Promise.all(names.map((name) => rm(join(folder, name), { force: true })));
  return {
    async put(entry) {
      if (limit === 0) return;
      await writeAtomically(join(folder, `${entry.id}.json`), `${JSON.stringify(entry)}\n`, { mode: 0o600 });
      await remove((await namesIn(folder)).slice(0, -limit));
    },
    async list() {
      const entries: HistoryEntry[] = [];
      for (const name of (await namesIn(folder)).reverse())
        entries.push(...(await readEntry(join(folder, name))));
      return entries;
    },
    async clear() {
      await remove(await namesIn(folder));
    },
  };
}
