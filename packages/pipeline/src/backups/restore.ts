import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { IsoglotError, toIsoglotError } from "@isoglot/model";
import { isInside, readIfExists, writeAtomically } from "@isoglot/platform/files";
import { replaceFile } from "../files/replace-file.js";
import { BackupRun } from "./backup-run.js";
import { type Backup, BackupStore } from "./backup-store.js";

export interface RestoreResult {
  restored: string[];
  /** Files that already held their backup's bytes. */
  unchanged: string[];
  failed: { path: string; message: string }[];
  /** Restoring this run undoes the restore. */
  undoRun?: string;
}

/** Backups are listed under real paths, and the file itself may be gone. */
function realPathOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realPathOf(dirname(path)), basename(path));
}

function within(backups: Backup[], path: string): Backup[] {
  const real = realPathOf(resolve(path));
  return backups.filter((backup) => isInside(real, backup.path));
}

/** Every backup, or those of a run, a file or a folder. Newest first. */
export function listBackups(target?: string): Backup[] {
  const store = new BackupStore();
  const backups = store.list();
  store.close();
  if (target === undefined) return backups;
  const ofRun = backups.filter(({ run }) => run === target);
  return ofRun.length > 0 ? ofRun : within(backups, target);
}

export async function pruneBackups(days: number): Promise<string[]> {
  const store = new BackupStore();
  return store.prune(days).finally(() => store.close());
}

/** For a path, each file's latest backup from before a translation, so that restoring twice changes nothing. */
function chooseBackups(target: string, run?: string): Backup[] {
  const candidates = listBackups(target).filter((backup) =>
    run === undefined ? backup.run === target || backup.kind !== "restore" : backup.run === run,
  );
  return [...new Map(candidates.reverse().map((backup) => [backup.path, backup])).values()];
}

/** Restores a run, a file or a folder. What it replaces is backed up first. */
export async function restoreBackups(target: string, run?: string): Promise<RestoreResult> {
  const backups = chooseBackups(target, run);
  if (backups.length === 0)
    throw new IsoglotError("not-found", `There is no backup of ${target}. See \`isoglot backups list\`.`);
  const undo = new BackupRun("restore", 0);
  const result: RestoreResult = { restored: [], unchanged: [], failed: [] };
  for (const backup of backups) {
    const { path, mode } = backup;
    try {
      const bytes = await (await undo.store()).read(backup);
      const current = await readIfExists(path);
      if (current?.equals(bytes)) {
        result.unchanged.push(path);
        continue;
      }
      if (current) await undo.add(path, current);
      await (current
        ? replaceFile(path, current, bytes, mode)
        : writeAtomically(path, bytes, { mode, durable: true }));
      result.restored.push(path);
    } catch (error) {
      result.failed.push({ path, message: toIsoglotError(error).message });
    }
  }
  await undo.close();
  return { ...result, undoRun: undo.isUsed ? undo.id : undefined };
}
