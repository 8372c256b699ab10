import type { Database } from "@isoglot/platform/database";
import type { MemoryEntry, NearIndex, Posting } from "../contract.js";

/** `near_backlog` says below which row a table is not indexed yet: the models' under '', an owner's under ':owner'. */
export const INDEX_MIGRATION = `
  CREATE TABLE near (bucket INTEGER PRIMARY KEY, key TEXT NOT NULL);
  CREATE TABLE near_backlog (name TEXT PRIMARY KEY, below INTEGER NOT NULL);
  INSERT INTO near_backlog SELECT '', rowid + 1 FROM translations ORDER BY rowid DESC LIMIT 1;
  INSERT INTO near_backlog SELECT ':' || owner, max(rowid) + 1 FROM approved GROUP BY owner;`;

export const DROP_ORPHANS =
  "DELETE FROM near WHERE key NOT IN (SELECT key FROM translations UNION ALL SELECT key FROM approved)";

/** Newest first, but each portion in the order in which it was stored. */
function takeBacklog(database: Database.Database, most: number, approvedBy?: string): MemoryEntry[] {
  const name = approvedBy === undefined ? "" : `:${approvedBy}`;
  const [left] = database.prepare("SELECT below FROM near_backlog WHERE name = ?").all([name]) as {
    below: number;
  }[];
  if (!left) return [];
  // The plus keeps SQLite from sorting all of an owner's rows.
  const [table, values] =
    approvedBy === undefined ? ["translations WHERE", []] : ["approved WHERE +owner = ? AND", [approvedBy]];
  const rows = database
    .prepare(`SELECT rowid AS id, entry FROM ${table} rowid < ? ORDER BY rowid DESC LIMIT ?`)
    .all([...values, left.below, most]) as { id: number; entry: string }[];
  if (rows.length < most) database.prepare("DELETE FROM near_backlog WHERE name = ?").run([name]);
  else database.prepare("UPDATE near_backlog SET below = ? WHERE name = ?").run([rows.at(-1)?.id, name]);
  return rows.reverse().map(({ entry }) => JSON.parse(entry));
}

/** `openIfThere` gives nothing where the file does not exist, since a lookup never creates it. */
export function sqliteIndex(openIfThere: () => Promise<Database.Database | undefined>): NearIndex {
  const rowsOf = async (query: string, value: string) =>
    (await openIfThere())?.prepare(query).all([value]) ?? [];
  return {
    async add(postings) {
      if (postings.length === 0) return;
      // In the order of the table, each of its pages is written once. Of equal buckets the later still wins.
      const sorted = postings.toSorted(([a], [b]) => a - b);
      (await openIfThere())
        ?.prepare("INSERT OR REPLACE INTO near SELECT value ->> 0, value ->> 1 FROM json_each(?)")
        .run([JSON.stringify(sorted)]);
    },
    async find(buckets) {
      if (buckets.length === 0) return [];
      const query = `SELECT json_group_array(json_array(bucket, key)) AS found FROM near
        WHERE bucket IN (SELECT value FROM json_each(?))`;
      const [row] = (await rowsOf(query, JSON.stringify(buckets))) as { found: string }[];
      return row ? (JSON.parse(row.found) as Posting[]) : [];
    },
    async takeBacklog(most, approvedBy) {
      const database = await openIfThere();
      return database ? takeBacklog(database, most, approvedBy) : [];
    },
    hasApproved: async (owner) =>
      (await rowsOf("SELECT 1 FROM approved WHERE owner = ? LIMIT 1", owner)).length > 0,
  };
}
