import { IsoglotError, toIsoglotError } from "@isoglot/model";
import { readBytes } from "@isoglot/platform/files";
import { type MemoryStats, withSqliteMemory } from "./sqlite-store.js";
import { readTmx, type TmxContent, writeTmx } from "./tmx.js";

const MAX_TMX_MEGABYTES = 500;

export function memoryStats(): Promise<MemoryStats> {
  return withSqliteMemory((memory) => memory.stats());
}

/** Removes what models wrote, and with `approved` also what people did. Gives the number removed. */
export function clearMemory(which: { to?: string; approved?: boolean } = {}): Promise<number> {
  return withSqliteMemory((memory) => memory.clear(which));
}

export async function exportMemory({ to }: { to?: string } = {}): Promise<{ tmx: string; entries: number }> {
  const entries = await withSqliteMemory((memory) => memory.list(to));
  return { tmx: writeTmx(entries), entries: entries.length };
}

/** A file that cannot be read to its end imports nothing. */
export async function importMemory(path: string): Promise<Record<keyof TmxContent, number>> {
  const bytes = await readBytes(path, MAX_TMX_MEGABYTES);
  let content: TmxContent;
  try {
    content = readTmx(bytes);
  } catch (cause) {
    const { code, message } = toIsoglotError(cause);
    throw new IsoglotError(code, `${path}: ${message}`, { cause });
  }
  const { machine, approved, skipped } = content;
  await withSqliteMemory(async (memory) => {
    await memory.put(machine);
    await memory.putApproved("", approved);
  });
  return { machine: machine.length, approved: approved.length, skipped };
}
