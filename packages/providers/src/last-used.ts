import { join } from "node:path";
import { readIfExists, writeAtomically } from "@isoglot/platform/files";
import { dataFolder } from "@isoglot/platform/folders";
import type { Connection } from "./engine.js";

export type LastUsed = Omit<Connection, "key">;

const VERSION = 1;
const path = () => join(dataFolder(), "last-model.json");
const text = (value: unknown) => (typeof value === "string" ? value : undefined);

/** The provider that the user last named. A file that cannot be read is as good as none. */
export async function readLastUsed(): Promise<LastUsed | undefined> {
  try {
    const stored: Record<string, unknown> = JSON.parse(String(await readIfExists(path())));
    const provider = text(stored.provider);
    if (stored.version !== VERSION || !provider) return undefined;
    return { provider, model: text(stored.model), baseUrl: text(stored.baseUrl) };
  } catch {
    return undefined;
  }
}

/** A convenience: where the data folder cannot be written, the next run just chooses afresh. */
export async function writeLastUsed({ provider, model, baseUrl }: LastUsed): Promise<void> {
  const json = JSON.stringify({ version: VERSION, provider, model, baseUrl });
  await writeAtomically(path(), `${json}\n`).catch(() => undefined);
}
