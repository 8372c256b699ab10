import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { IsoglotError, messageOf } from "@isoglot/model";
import Database from "libsql";

export type { Database };

function versionOf(database: Database.Database): number {
  const [row] = database.prepare("PRAGMA user_version").all() as { user_version: number }[];
  return row?.user_version ?? 0;
}

/** Two processes that create a file at once can both be refused WAL mode, without the usual wait. */
function enableWriteAheadLog(database: Database.Database): void {
  for (let attempt = 1; ; attempt++) {
    try {
      database.exec("PRAGMA journal_mode = WAL");
      return;
    } catch (error) {
      if (attempt === 100 || !/locked|busy/i.test(messageOf(error))) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }
  }
}

/**
 * Opens a SQLite file that several processes may share. Its version is the number of `migrations`
 * that it has had, so a released list is only ever added to.
 */
export function openDatabase(path: string, migrations: readonly string[]): Database.Database {
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    const database = new Database(path);
    database.exec("PRAGMA busy_timeout = 30000");
    if (versionOf(database) > migrations.length) {
      database.close();
      throw new IsoglotError("newer-store", `${path} was written by a newer Isoglot. Upgrade to open it.`);
    }
    enableWriteAheadLog(database);
    database.exec("PRAGMA synchronous = NORMAL");
    if (versionOf(database) < migrations.length) {
      database
        .transaction(() => {
          for (const migration of migrations.slice(versionOf(database))) database.exec(migration);
          database.exec(`PRAGMA user_version = ${migrations.length}`);
        })
        .immediate();
    }
    return database;
  } catch (error) {
    if (error instanceof IsoglotError) throw error;
    throw new IsoglotError("invalid-store", `Cannot open ${path}: ${messageOf(error)}`, { cause: error });
  }
}
