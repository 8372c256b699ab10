import { join } from "node:path";
import { parseLanguageCode } from "@isoglot/model";
import { readIfExists, writeAtomically } from "@isoglot/platform/files";
import { dataFolder } from "@isoglot/platform/folders";

const VERSION = 1;
const pathOf = (owner: string) =>
  join(dataFolder(), "last-source", `${encodeURIComponent(owner) || "local"}.json`);

/** The language that a person last translated from. A file that cannot be read is as good as none. */
export async function readLastSource(owner: string): Promise<string | undefined> {
  try {
    const stored: Record<string, unknown> = JSON.parse(String(await readIfExists(pathOf(owner))));
    return stored.version === VERSION ? parseLanguageCode(String(stored.from)) : undefined;
  } catch {
    return undefined;
  }
}

/** A convenience: where the data folder cannot be written, the next short text is judged by itself. */
export async function writeLastSource(owner: string, from: string): Promise<void> {
  if ((await readLastSource(owner)) === from) return;
  await writeAtomically(pathOf(owner), `${JSON.stringify({ version: VERSION, from })}\n`).catch(
    () => undefined,
  );
}
