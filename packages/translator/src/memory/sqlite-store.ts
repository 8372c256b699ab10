import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Database } from "@isoglot/platform/database";
import { dataFolder } from "@isoglot/platform/folders";
import type { MemoryEntry, MemoryStore } from "../contract.js";

const MIGRATIONS = [
  `CREATE TABLE translations (key TEXT PRIMARY KEY, entry TEXT NOT NULL, stored INTEGER NOT NULL);
   CREATE TABLE approved (
     owner TEXT NOT NULL, key TEXT NOT NULL, entry TEXT NOT NULL, stored INTEGER NOT NULL, PRIMARY KEY (owner, key)
   );`,
];

const ANY_KEY = "key IN (SELECT value FROM json_each(?))";
const IN_TARGET = "(?1 IS NULL OR entry ->> 'to' = ?1 OR entry ->> 'to' LIKE ?1 || '-%')";

export interface MemoryStats {
  path: string;
  bytes: number;
  /** `engine` is null for what a person approved. */
  groups: { from: string | null; to: string; engine: string | null; entries: number }[];
}

/** The memory in the data folder. SQLite is loaded on first use, and a lookup never creates the file. */
export class SqliteMemory implements MemoryStore {
  readonly path: string;
  private opening?: Promise<Database.Database>;

  constructor(path = join(dataFolder(), "memory.sqlite")) {
    this.path = path;
  }

  get(keys: readonly string[]): Promise<MemoryEntry[]> {
    return this.entries(`SELECT entry FROM translations WHERE ${ANY_KEY}`, [JSON.stringify(keys)]);
  }

  put(entries: readonly MemoryEntry[]): Promise<void> {
    return this.write("INSERT OR REPLACE INTO translations (key, entry, stored) VALUES (?, ?, ?)", entries);
  }

  getApproved(owner: string, keys: readonly string[]): Promise<MemoryEntry[]> {
    return this.entries(`SELECT entry FROM approved WHERE owner = ? AND ${ANY_KEY}`, [
      owner,
      JSON.stringify(keys),
    ]);
  }

  putApproved(owner: string, entries: readonly MemoryEntry[]): Promise<void> {
    return this.write(
      "INSERT OR REPLACE INTO approved (owner, key, entry, stored) VALUES (?, ?, ?, ?)",
      entries,
      owner,
    );
  }

  /** Creates the file ahead of the first answer, which can then be written the moment that it comes. */
  async prepare(): Promise<void> {
    await this.open();
  }

  /** The local user's approved entries, then the models'. */
  async list(to?: string): Promise<MemoryEntry[]> {
    const from = (table: string) =>
      this.entries(`SELECT entry FROM ${table} ${IN_TARGET} ORDER BY rowid`, [to ?? null]);
    return (await from("approved WHERE owner = '' AND")).concat(await from("translations WHERE"));
  }

  async stats(): Promise<MemoryStats> {
    const groups = await this.rows<MemoryStats["groups"][number]>(
      `SELECT entry ->> 'from' AS "from", entry ->> 'to' AS "to", entry ->> 'engine' AS engine, count(*) AS entries
       FROM (SELECT entry FROM approved UNION ALL SELECT entry FROM translations) GROUP BY 1, 2, 3 ORDER BY 2, 1, 3`,
      [],
    );
    const sizeOf = (path: string) => statSync(path, { throwIfNoEntry: false })?.size ?? 0;
    return { path: this.path, bytes: sizeOf(this.path) + sizeOf(`${this.path}-wal`), groups };
  }

  /** Gives the number of entries removed. Their text is gone from the file too. */
  async clear({ to, approved = false }: { to?: string; approved?: boolean }): Promise<number> {
    if (!existsSync(this.path)) return 0;
    const database = await this.open();
    const remove = (table: string) =>
      database.prepare(`DELETE FROM ${table} WHERE ${IN_TARGET}`).run([to ?? null]).changes;
    const removed = remove("translations") + (approved ? remove("approved") : 0);
    database.exec("VACUUM; PRAGMA wal_checkpoint(TRUNCATE)");
    return removed;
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
      for (const entry of entries) insert.run([...first, entry.key, JSON.stringify(entry), Date.now()]);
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
