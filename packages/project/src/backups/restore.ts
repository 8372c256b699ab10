import { groupBy, IsoglotError, toIsoglotError } from "@isoglot/model";
import { destinationOf } from "@isoglot/platform/disk";
import { isInside, readIfExists } from "@isoglot/platform/files";
import { BackupRun } from "./backup-run.js";
import { type Backup, BackupStore, DAY_MS } from "./backup-store.js";

export interface RestoreResult {
  restored: string[];
  /** Files that already held their backup's bytes. */
  unchanged: string[];
  failed: { path: string; message: string }[];
  /** Those of the files whose original has no backup any more, and that now hold the earliest translation that has. */
  withoutOriginal?: string[];
  /** Restoring this run undoes the restore. */
  undoRun?: string;
}

function within(backups: Backup[], path: string): Backup[] {
  const real = destinationOf(path);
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

/** Removes the backups that have expired, or with `days` all that are older. */
export async function pruneBackups(days?: number): Promise<string[]> {
  const store = new BackupStore();
  return store.prune(days).finally(() => store.close());
}

/**
 * From a run, what each file held before it. For a path, each file's latest original, however many translations
 * followed it, so that restoring twice changes nothing.
 */
function chooseBackups(
  target: string,
  run: string | undefined,
): { backup: Backup; isOriginalGone: boolean }[] {
  const listed = listBackups(target);
  const isRun = run !== undefined || listed[0]?.run === target;
  const candidates = listed.filter((backup) =>
    isRun ? backup.run === (run ?? target) : backup.kind !== "restore",
  );
  return [...groupBy(candidates, ({ path }) => path).values()].reverse().flatMap((versions) => {
    const original = isRun
      ? undefined
      : versions.find(({ kind, language }) => kind === "output" || language === null);
    const backup = original ?? versions.at(-1);
    return backup ? { backup, isOriginalGone: !isRun && !original } : [];
  });
}

/** What a restore replaces stays as long as the backup that it came from was meant to. */
const daysOf = ({ created, expires }: Backup) => (expires === null ? 0 : (expires - created) / DAY_MS);

/** Restores a run, a file or a folder. What it replaces is backed up first. */
export async function restoreBackups(target: string, run?: string): Promise<RestoreResult> {
  const backups = chooseBackups(target, run);
  if (backups.length === 0)
    throw new IsoglotError("not-found", `There is no backup of ${target}. See \`isoglot backups list\`.`);
  const undo = new BackupRun("restore", 0);
  const result: RestoreResult = { restored: [], unchanged: [], failed: [] };
  for (const { backup, isOriginalGone } of backups) {
    const { path, mode } = backup;
    try {
      const bytes = await (await undo.store()).read(backup);
      if (isOriginalGone) result.withoutOriginal = [...(result.withoutOriginal ?? []), path];
      const current = await readIfExists(path);
      if (current?.equals(bytes)) {
        result.unchanged.push(path);
        continue;
      }
      await undo.replace(path, bytes, { expected: current, mode, keepDays: daysOf(backup) });
      result.restored.push(path);
    } catch (error) {
      result.failed.push({ path, message: toIsoglotError(error).message });
    }
  }
  await undo.close();
  return { ...result, undoRun: undo.isUsed ? undo.id : undefined };
}
