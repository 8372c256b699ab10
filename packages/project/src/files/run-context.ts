import type { Progress } from "@isoglot/model";
import type { Checkpoints, Format, Session, Supplier } from "@isoglot/pipeline";
import type { BackupRun } from "../backups/backup-run.js";
import type { LockFiles } from "../locale/lock-file.js";
import type { Settled } from "../locale/settled-keys.js";
import type { Recipe } from "./freshness.js";
import type { PlannedFile, PlannedOutput } from "./plan.js";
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
  supplier?: Supplier;
  recipe: Recipe;
  backups: BackupRun;
  locks: LockFiles;
  /** The paths of all inputs and outputs. */
  planned: ReadonlySet<string>;
  /** Those of all inputs, by their names. */
  formats: readonly Format[];
  /** Report what is missing or stale, and write nothing. */
  check: boolean;
  /** Holds a file's extraction, where it was read for the folder's brief and has not changed since. */
  readAhead?: (input: string, digest: string) => Checkpoints;
  /** Throws for a path that must not be written. */
  guardOutput?: (path: string) => Promise<void>;
}

/** One input in one language. */
export interface OutputTask {
  file: PlannedFile;
  /** The input's digest. */
  digest: string;
  output: PlannedOutput;
  context: RunContext;
  /** In a large locale file, the keys that stay as they are. */
  settled?: Settled;
}
