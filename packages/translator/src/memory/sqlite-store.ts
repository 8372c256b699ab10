import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Database } from "@isoglot/platform/database";
import { dataFolder } from "@isoglot/platform/folders";
import type { MemoryEntry, MemoryStore } from "../contract.js";
import { DROP_ORPHANS, INDEX_MIGRATION, sqliteIndex } from "./sqlite-index.js";

const MIGRATIONS = [
  `CREATE TABLE translations (key TEXT PRIMARY KEY, entry TEXT NOT NULL, stored INTEGER NOT NULL);
   CREATE TABLE approved (
     owner TEXT NOT NULL, key TEXT NOT NULL, entry TEXT NOT NULL, stored INTEGER NOT NULL, PRIMARY KEY (owner, key)
   );`,
  INDEX_MIGRATION,
];

const ANY_KEY = "key IN (SELECT value FROM json_each(?))";
/** A call into SQLite costs more than a row does. */
const ROWS_A_CALL = 1000;
const ROWS = "?, value ->> 0, value ->> 1 FROM json_each(?)";
const IS_TRANSLATION = "entry ->> 'kind' IS NULL";
const IN_TARGET = "(?1 IS NULL OR entry ->> 'to' = ?1 OR entry ->> 'to' LIKE ?1 || '-%')";

export interface MemoryStats {
  path: string;
  bytes: number;
  /** `engine` is null for what a person approved. */
  groups: { from: string | null; to: string; engine: string | null; entries: number }[];
}

/** Which of the models' entries to remove: those with one of these keys, and those for one of these texts. */
export interface Forgotten {
  keys: readonly string[];
  sources: readonly string[];
}

/** A memory that the `memory` commands and the service can look after. */
export interface ManagedMemory extends MemoryStore {
  /** One owner's approved entries, then the models'. */
  list(to?: string, owner?: string): Promise<MemoryEntry[]>;
  stats(): Promise<MemoryStats>;
  /** Gives the number of entries removed. */
  clear(which: { to?: string; approved?: boolean }): Promise<number>;
  forget(which: Forgotten): Promise<void>;
}

/** The memory in the data folder. SQLite is loaded on first use, and a lookup never creates the file. */
export class SqliteMemory implements ManagedMemory {
  readonly path: string;
  readonly near = sqliteIndex(async () => (existsSync(this.path) ? this.open() : undefined));
  private opening?: Promise<Database.Database>;

  constructor(path = join(dataFolder(), "memory.sqlite")) {
    this.path = path;
  }

  get(keys: readonly string[]): Promise<MemoryEntry[]> {
    return this.entries(`SELECT entry FROM translations WHERE ${ANY_KEY}`, [JSON.stringify(keys)]);
  }

  put(entries: readonly MemoryEntry[]): Promise<void> {
    return this.write(`INSERT OR REPLACE INTO translations (stored, key, entry) SELECT ${ROWS}`, entries);
  }

  getApproved(owner: string, keys: readonly string[]): Promise<MemoryEntry[]> {
    return this.entries(`SELECT entry FROM approved WHERE owner = ? AND ${ANY_KEY}`, [
      owner,
      JSON.stringify(keys),
    ]);
  }

  putApproved(owner: string, entries: readonly MemoryEntry[]): Promise<void> {
    return this.write(
      `INSERT OR REPLACE INTO approved (owner, stored, key, entry) SELECT ?, ${ROWS}`,
      entries,
      owner,
    );
  }

  async removeApproved(owner: string, keys: readonly string[]): Promise<void> {
    if (!existsSync(this.path)) return;
    const database = await this.open();
    database.exec("PRAGMA secure_delete = ON");
    database
      .prepare(`DELETE FROM approved WHERE owner = ? AND ${ANY_KEY}`)
      .run([owner, JSON.stringify(keys)]);
  }

  /** Creates the file ahead of the first answer, which can then be written the moment that it comes. */
  async prepare(): Promise<void> {
    await this.open();
  }

  async list(to?: string, owner = ""): Promise<MemoryEntry[]> {
    const from = (table: string, ...more: string[]) =>
      this.entries(`SELECT entry FROM ${table} ${IN_TARGET} ORDER BY rowid`, [to ?? null, ...more]);
    return (await from("approved WHERE owner = ?2 AND", owner)).concat(
      await from(`translations WHERE ${IS_TRANSLATION} AND`),
    );
  }

  async stats(): Promise<MemoryStats> {
    const groups = await this.rows<MemoryStats["groups"][number]>(
      `SELECT entry ->> 'from' AS "from", entry ->> 'to' AS "to", entry ->> 'engine' AS engine, count(*) AS entries
       FROM (SELECT entry FROM approved UNION ALL SELECT entry FROM translations WHERE ${IS_TRANSLATION}) GROUP BY 1, 2, 3 ORDER BY 2, 1, 3`,
      [],
    );
    const sizeOf = (path: string) => statSync(path, { throwIfNoEntry: false })?.size ?? 0;
    return { path: this.path, bytes: sizeOf(this.path) + sizeOf(`${this.path}-wal`), groups };
  }

  /** Gives the number of entries removed. Their text is gone from the file too. */
  async clear({ to, approved = false }: { to?: string; approved?: boolean }): Promise<number> {
    if (!existsSync(this.path)) return 0;
    const database = await this.open();
    const remove = (table: string, which = "true") =>
      database.prepare(`DELETE FROM ${table} WHERE ${which} AND ${IN_TARGET}`).run([to ?? null]).changes;
    remove("translations", `NOT ${IS_TRANSLATION}`);
    const removed = remove("translations") + (approved ? remove("approved") : 0);
    database.exec(DROP_ORPHANS);
    database.exec("VACUUM; PRAGMA wal_checkpoint(TRUNCATE)");
    return removed;
  }

  async forget({ keys, sources }: Forgotten): Promise<void> {
    if (!existsSync(this.path)) return;
    const database = await this.open();
    // What is deleted is overwritten, which unlike a vacuum takes no longer for a large memory.
    database.exec("PRAGMA secure_delete = ON");
    database.prepare(`DELETE FROM translations WHERE ${ANY_KEY}`).run([JSON.stringify(keys)]);
    const bySource = "DELETE FROM translations WHERE entry ->> 'source' IN (SELECT value FROM json_each(?))";
    if (sources.length > 0) database.prepare(bySource).run([JSON.stringify(sources)]);
    database.exec("PRAGMA wal_checkpoint(TRUNCATE)");
  }

  async close(): Promise<void> {
    const { opening } = this;
    this.opening = undefined;
    (await opening?.catch(() => undefined))?.close();
  }

  private open(): Promise<Database.Database> {
    this.opening ??= import("@isoglot/platform/database").then(({ openDatabase }) =>
      openDatabase(this.path, MIGRATIONS),
    );
    return this.opening;
  }

  private async rows<Row>(query: string, values: unknown[]): Promise<Row[]> {
    return existsSync(this.path) ? ((await this.open()).prepare(query).all(values) as Row[]) : [];
  }

  private async entries(query: string, values: unknown[]): Promise<MemoryEntry[]> {
    return (await this.rows<{ entry: string }>(query, values)).map(({ entry }) => JSON.parse(entry));
  }

  private async write(statement: string, entries: readonly MemoryEntry[], ...first: string[]): Promise<void> {
    const database = await this.open();
    const insert = database.prepare(statement);
    const writeAll = database.transaction(() => {
      for (let start = 0; start < entries.length; start += ROWS_A_CALL) {
        const rows = entries
          .slice(start, start + ROWS_A_CALL)
          .map((entry) => [entry.key, JSON.stringify(entry)]);
        insert.run([...first, Date.now(), JSON.stringify(rows)]);
      }
    });
    writeAll.immediate();
  }
}

export async function withSqliteMemory<Result>(
  use: (memory: SqliteMemory) => Promise<Result>,
): Promise<Result> {
  const memory = new SqliteMemory();
  try {
    return await use(memory);
  } finally {
    await memory.close();
  }
}
