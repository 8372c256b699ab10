import { randomBytes } from "node:crypto";
import { type Content, IsoglotError } from "@isoglot/model";
import { chunksOf, sha256OfContent } from "@isoglot/platform/content";
import { destinationOf, existsSync, statSync } from "@isoglot/platform/disk";
import { readBytes, readError, writeAtomically } from "@isoglot/platform/files";
import { sha256OfFile } from "@isoglot/platform/hash";
import type { Backup, BackupStore, FilePast } from "./backup-store.js";

export interface Replacement {
  /** The bytes that the new ones were made from. If the file no longer holds them, it stays, and this throws. */
  expected?: Content;
  /** Whether the bytes with this SHA-256 can be made again, and so need no backup. */
  canRemake?(sha256: string): boolean | Promise<boolean>;
  /** The language of the bytes that are replaced, where they are a translation. */
  language?: string;
  mode?: number;
  /** Instead of the run's. */
  keepDays?: number;
  /** Runs after the backup, and before the file changes. */
  beforeWrite?(): Promise<void>;
}

/** Nothing, where no file is there. */
function digestAt(path: string): string | undefined {
  try {
    return statSync(path).isFile() ? sha256OfFile(path) : undefined;
  } catch (error) {
    if (existsSync(path)) throw readError(path, error);
    return undefined;
  }
}

export function newRunId(): string {
  const time = new Date().toISOString().replace(/[-:]/g, "").slice(0, 15).replace("T", "-");
  return `${time}-${randomBytes(2).toString("hex")}`;
}

/** The one way to write a person's file, and the backups that one run makes on the way. The store opens, and expired backups go, only once it is needed. */
export class BackupRun {
  readonly id: string;
  isUsed = false;
  private readonly kind: Backup["kind"];
  private readonly keepDays: number;
  private readonly onFirst: (() => Promise<unknown>) | undefined;
  private announced: Promise<unknown> | undefined;
  private opened: Promise<BackupStore> | undefined;

  /** With `keepDays` 0, nothing expires. `onFirst` is waited for once there is a backup, before its file is replaced. */
  constructor(kind: Backup["kind"], keepDays: number, id = newRunId(), onFirst?: () => Promise<unknown>) {
    this.id = id;
    this.kind = kind;
    this.keepDays = keepDays;
    this.onFirst = onFirst;
  }

  store(): Promise<BackupStore> {
    this.opened ??= import("./backup-store.js").then(({ BackupStore }) => new BackupStore());
    return this.opened;
  }

  private async add(
    path: string,
    bytes: Content,
    { language, keepDays = this.keepDays }: Replacement,
  ): Promise<void> {
    const mode = statSync(path).mode & 0o7777;
    const entry = { run: this.id, kind: this.kind, path, mode, keepDays, language: language ?? null };
    await (await this.store()).add(entry, bytes);
    this.isUsed = true;
    this.announced ??= this.onFirst?.();
    await this.announced;
  }

  /**
   * Writes a file in one step, through any link. What it held is backed up first, unless that can be made again.
   * Returns whether it was.
   */
  async replace(given: string, bytes: Content, replacement: Replacement = {}): Promise<boolean> {
    const { expected, canRemake, mode, beforeWrite } = replacement;
    const path = destinationOf(given);
    const present = digestAt(path);
    const changed = () =>
      new IsoglotError("file-changed", `${given} was changed during the run, so it was not replaced.`);
    if (expected && present !== sha256OfContent(expected)) throw changed();
    const isSame = present !== undefined && present === sha256OfContent(bytes);
    const isKept = present !== undefined && !isSame && !(await canRemake?.(present));
    if (isKept) await this.add(path, expected ?? (await readBytes(path)), replacement);
    await beforeWrite?.();
    // A file that is read and found right keeps its time. An output is written again, since `--check` may go by that.
    if (isSame && expected) return false;
    await writeAtomically(path, chunksOf(bytes), {
      mode,
      durable: isKept || expected !== undefined,
      async beforeReplace() {
        if (digestAt(path) !== present) throw changed();
      },
    });
    return isKept;
  }

  async noteTranslation(path: string, bytes: Content, language: string): Promise<void> {
    (await this.store()).noteTranslation(destinationOf(path), bytes, language);
  }

  async pastOf(path: string, bytes: Content): Promise<FilePast> {
    return (await this.store()).pastOf(destinationOf(path), bytes);
  }

  async close(): Promise<void> {
    const store = await this.opened?.catch(() => undefined);
    // Pruning can wait for the next run; it must not fail this one.
    if (this.isUsed) await store?.prune().catch(() => undefined);
    store?.close();
  }
}

/** Writes one file by itself. Returns the id of the run that brings back what it held, where it held anything else. */
export async function writeWithBackup(
  path: string,
  bytes: Content,
  keepDays: number,
  replacement?: Replacement,
): Promise<string | undefined> {
  const backups = new BackupRun("output", keepDays);
  const isKept = await backups.replace(path, bytes, replacement).finally(() => backups.close());
  return isKept ? backups.id : undefined;
}
