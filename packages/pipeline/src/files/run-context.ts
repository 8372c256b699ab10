import type { Progress } from "@isoglot/model";
import type { BackupRun } from "../backups/backup-run.js";
import type { LockFiles } from "../locale/lock-file.js";
import type { Session } from "../session.js";
import type { Recipe } from "./freshness.js";
import type { FileResult } from "./results.js";

export interface FileProgress extends Progress {
  input: string;
  to?: string;
}

export interface RunHooks {
  signal?: AbortSignal;
  onProgress?: (progress: FileProgress) => void;
  /** Called as each file is settled in each language, with how many of all are. */
  onFile?: (result: FileResult, done: number, total: number) => void;
}

/** What the files of one run share. */
export interface RunContext extends Omit<RunHooks, "onFile"> {
  session: Session;
  recipe: Recipe;
  backups: BackupRun;
  locks: LockFiles;
  /** The paths of all inputs and outputs. */
  planned: ReadonlySet<string>;
  /** Report what is missing or stale, and write nothing. */
  check: boolean;
  /** Throws for a path that must not be written. */
  guardOutput?: (path: string) => Promise<void>;
}
