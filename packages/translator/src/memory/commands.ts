import { IsoglotError, toIsoglotError } from "@isoglot/model";
import { readBytes } from "@isoglot/platform/files";
import { putApproved } from "./approve.js";
import { indexEntries } from "./buckets.js";
import { type ManagedMemory, type MemoryStats, withSqliteMemory } from "./sqlite-store.js";
import { readTmx, type TmxContent, writeTmx } from "./tmx.js";

const MAX_TMX_MEGABYTES = 500;

/** Each command covers the memory in the data folder, and a service's where one is given. */
interface Scope {
  shared?: ManagedMemory;
  /** Whose approved translations are meant: the id of an API key, or by default the local user. */
  owner?: string;
}

async function inEach<Result>(
  { shared }: Scope,
  use: (memory: ManagedMemory) => Promise<Result>,
): Promise<Result[]> {
  return [await withSqliteMemory(use), ...(shared ? [await use(shared)] : [])];
}

export function memoryStats(): Promise<MemoryStats> {
  return withSqliteMemory((memory) => memory.stats());
}

/** Removes what models wrote, and with `approved` also what people did. Gives the number removed. */
export async function clearMemory(which: Scope & { to?: string; approved?: boolean } = {}): Promise<number> {
  return (await inEach(which, (memory) => memory.clear(which))).reduce((sum, count) => sum + count);
}

export async function exportMemory(
  which: Scope & { to?: string } = {},
): Promise<{ tmx: string; entries: number }> {
  const lists = await inEach(which, (memory) => memory.list(which.to, which.owner));
  const entries = [...new Map(lists.flat().map((entry) => [entry.key, entry])).values()];
  return { tmx: writeTmx(entries), entries: entries.length };
}

/** A file that cannot be read to its end imports nothing. */
export async function importMemory(
  path: string,
  scope: Scope = {},
): Promise<Record<keyof TmxContent, number>> {
  const bytes = await readBytes(path, MAX_TMX_MEGABYTES);
  let content: TmxContent;
  try {
    content = readTmx(bytes);
  } catch (cause) {
    const { code, message } = toIsoglotError(cause);
    throw new IsoglotError(code, `${path}: ${message}`, { cause });
  }
  const { machine, approved, skipped } = content;
  await inEach(scope, async (memory) => {
    await memory.put(machine);
    await indexEntries(memory, machine);
    await putApproved(memory, scope.owner ?? "", approved);
  });
  return { machine: machine.length, approved: approved.length, skipped };
}
