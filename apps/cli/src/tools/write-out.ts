import type { Content, Settings } from "@isoglot/model";
import { plain, print, tell } from "../terminal/print.js";

type Keeping = Pick<Settings, "backup_ttl_days">;

/** Writes a file that the user named, and says how to undo that where it held anything else. */
export async function writeNamedFile(path: string, content: Content, settings: Keeping): Promise<void> {
  const { writeWithBackup } = await import("@isoglot/project/backups");
  const run = await writeWithBackup(path, content, settings.backup_ttl_days);
  if (run) tell(`${path} is replaced. To undo: isoglot backups restore ${run}`);
}

/** Writes a file and prints its path; without a path, or for `-`, prints the text itself. */
export async function writeOut(text: string, out: string | undefined, settings: Keeping): Promise<void> {
  if (out === undefined || out === "-") process.stdout.write(process.stdout.isTTY ? plain(text) : text);
  else {
    await writeNamedFile(out, Buffer.from(text), settings);
    print(out);
  }
}
