import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { realpath, stat } from "node:fs/promises";
import type { Content } from "@isoglot/model";
import { readBytes, writeAtomically } from "@isoglot/platform/files";
import type { Backup, BackupStore, FilePast } from "./backup-store.js";

export function newRunId(): string {
  const time = new Date().toISOString().replace(/[-:]/g, "").slice(0, 15).replace("T", "-");
  return `${time}-${randomBytes(2).toString("hex")}`;
}

/** The backups of one run. The store opens, and expired backups go, only once it is needed. */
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

  async add(path: string, bytes: Content): Promise<void> {
    const store = await this.store();
    await store.add(
      { run: this.id, kind: this.kind, path: await realpath(path), mode: (await stat(path)).mode & 0o7777 },
      bytes,
    );
    this.isUsed = true;
    this.announced ??= this.onFirst?.();
    await this.announced;
  }

  /** Writes a file, after backing up any other content that it has. */
  async replace(path: string, bytes: Uint8Array): Promise<void> {
    const present = existsSync(path) ? await readBytes(path) : undefined;
    if (present && !present.equals(bytes)) await this.add(path, present);
    await writeAtomically(path, bytes);
  }

  async noteTranslation(path: string, bytes: Content, language: string): Promise<void> {
    (await this.store()).noteTranslation(await realpath(path), bytes, language);
  }

  async pastOf(path: string, bytes: Content): Promise<FilePast> {
    return (await this.store()).pastOf(await realpath(path), bytes);
  }

  async close(): Promise<void> {
    const store = await this.opened?.catch(() => undefined);
    // Pruning can wait for the next run; it must not fail this one.
    if (this.isUsed && this.keepDays > 0) await store?.prune(this.keepDays).catch(() => undefined);
    store?.close();
  }
}
