import { readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { type Content, IsoglotError } from "@isoglot/model";
import { chunksOf, sha256OfContent } from "@isoglot/platform/content";
import { type Database, openDatabase } from "@isoglot/platform/database";
import { writeAtomically, writeError } from "@isoglot/platform/files";
import { dataFolder } from "@isoglot/platform/folders";
import { sha256, sha256OfFile } from "@isoglot/platform/hash";

export const DAY_MS = 86_400_000;

const MIGRATIONS = [
  `CREATE TABLE backups (
     id INTEGER PRIMARY KEY, run TEXT NOT NULL, kind TEXT NOT NULL, path TEXT NOT NULL,
     sha256 TEXT NOT NULL, size INTEGER NOT NULL, mode INTEGER NOT NULL, created INTEGER NOT NULL);
   CREATE INDEX backups_by_run ON backups (run);
   CREATE TABLE translations (
     sha256 TEXT NOT NULL, path TEXT NOT NULL, language TEXT NOT NULL, PRIMARY KEY (sha256, path));
   CREATE INDEX translations_by_path ON translations (path);`,
  // Nobody knows how long the backups of version 1 were meant to stay, so they stay for good.
  `ALTER TABLE backups ADD COLUMN expires INTEGER;
   ALTER TABLE backups ADD COLUMN language TEXT;
   UPDATE backups SET language = (SELECT language FROM translations WHERE translations.sha256 = backups.sha256);
   CREATE TABLE outputs (
     path TEXT PRIMARY KEY, sha256 TEXT NOT NULL, input TEXT NOT NULL, language TEXT NOT NULL, state TEXT NOT NULL);`,
];

export interface Backup {
  run: string;
  /** What replaced the file: `--overwrite`, a new output, or a restore. */
  kind: "overwrite" | "output" | "restore";
  path: string;
  sha256: string;
  size: number;
  mode: number;
  /** Milliseconds since 1970. */
  created: number;
  /** Null where it is kept for good. */
  expires: number | null;
  /** Set where the bytes are an earlier translation, edited or not, rather than an original. */
  language: string | null;
}

/** What Isoglot last wrote at a path that no folder's list of outputs covers. */
export interface OutputNote {
  path: string;
  sha256: string;
  input: string;
  language: string;
  state: "done" | "partial";
}

/** What earlier runs of `--overwrite` know of a file. */
export interface FilePast {
  /** Set where these very bytes are a translation. */
  language?: string;
  /** The languages that this path has been translated into, the latest last. */
  languagesAtPath: string[];
}

const damaged = ({ path, run }: Backup) =>
  new IsoglotError("invalid-store", `The backup of ${path} in run ${run} is missing or damaged.`);

/** `backups/index.db` lists the backups, and each one is a plain copy at `backups/RUN/SHA256`. */
export class BackupStore {
  private readonly folder = join(dataFolder(), "backups");
  private readonly database: Database.Database;

  constructor() {
    this.database = openDatabase(join(this.folder, "index.db"), MIGRATIONS);
    this.database.exec("PRAGMA synchronous = FULL");
  }

  /** Returns once the copy is flushed, read back and listed. */
  async add(
    {
      keepDays,
      ...entry
    }: Pick<Backup, "run" | "kind" | "path" | "mode" | "language"> & { keepDays: number },
    bytes: Content,
  ): Promise<void> {
    const backup: Backup = {
      ...entry,
      expires: keepDays > 0 ? Math.round(Date.now() + keepDays * DAY_MS) : null,
      sha256: sha256OfContent(bytes),
      size: bytes.length,
      created: Date.now(),
    };
    const copy = join(this.folder, backup.run, backup.sha256);
    await writeAtomically(copy, chunksOf(bytes), { mode: 0o600, durable: true });
    if (sha256OfFile(copy) !== backup.sha256) throw damaged(backup);
    this.write(
      `INSERT INTO backups (run, kind, path, sha256, size, mode, created, expires, language)
       VALUES (:run, :kind, :path, :sha256, :size, :mode, :created, :expires, :language)`,
      backup,
    );
  }

  async read(backup: Backup): Promise<Buffer> {
    const bytes = await readFile(join(this.folder, backup.run, backup.sha256)).catch(() => undefined);
    if (bytes && sha256(bytes) === backup.sha256) return bytes;
    throw damaged(backup);
  }

  /** Newest first. */
  list(): Backup[] {
    const query =
      "SELECT run, kind, path, sha256, size, mode, created, expires, language FROM backups ORDER BY id DESC";
    return this.database.prepare(query).all() as Backup[];
  }

  /** These notes outlive the backups, or an expired one would let a translation be translated. */
  noteTranslation(path: string, bytes: Content, language: string): void {
    const note = { sha256: sha256OfContent(bytes), path, language };
    this.write("INSERT OR REPLACE INTO translations VALUES (:sha256, :path, :language)", note);
  }

  pastOf(path: string, bytes: Content): FilePast {
    const languages = (column: string, value: string) =>
      (
        this.database
          .prepare(`SELECT language FROM translations WHERE ${column} = ? ORDER BY rowid`)
          .all(value) as {
          language: string;
        }[]
      ).map(({ language }) => language);
    return {
      language: languages("sha256", sha256OfContent(bytes))[0],
      languagesAtPath: languages("path", path),
    };
  }

  noteOutput(note: OutputNote): void {
    this.write("INSERT OR REPLACE INTO outputs VALUES (:path, :sha256, :input, :language, :state)", note);
  }

  outputAt(path: string): OutputNote | undefined {
    return this.database.prepare("SELECT * FROM outputs WHERE path = ?").all(path)[0] as
      | OutputNote
      | undefined;
  }

  /** Removes the runs whose backups have all expired, or are all older than `days`, and returns their ids. */
  async prune(days?: number): Promise<string[]> {
    const isOver =
      days === undefined ? "COUNT(expires) = COUNT(*) AND MAX(expires) <= ?" : "MAX(created) <= ?";
    const expired = this.database
      .prepare(`SELECT run FROM backups GROUP BY run HAVING ${isOver}`)
      .all(Date.now() - (days ?? 0) * DAY_MS) as { run: string }[];
    for (const { run } of expired) {
      await rm(join(this.folder, run), { recursive: true, force: true });
      this.write("DELETE FROM backups WHERE run = :run", { run });
    }
    return expired.map(({ run }) => run);
  }

  close(): void {
    this.database.close();
  }

  private write(statement: string, values: object): void {
    try {
      this.database.prepare(statement).run(values);
    } catch (error) {
      throw writeError(join(this.folder, "index.db"), error);
    }
  }
}
