// A file that is being copied in must not be read half-way, least of all to be replaced.
import { readdirSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { IsoglotError } from "@isoglot/model";
import { lstatSync, readlinkSync, realpathSync, statSync } from "@isoglot/platform/disk";

const POLL_MS = 250;
/** A program that holds a file open and writes nothing for this long is no copy under way. */
const STALL_MS = 60_000;
/** A file that grows for longer, as a log does, is left for a later run. */
const PATIENCE_MS = 30 * 60_000;
const OWNER_MAY_WRITE = 0o200;

function orNothing<Item>(list: () => Item[]): Item[] {
  try {
    return list();
  } catch {
    // The process has ended or is another user's, or the system has no /proc.
    return [];
  }
}

let latest: { at: number; paths: Set<string> } | undefined;

/** The files that programs have open for writing, as far as Linux lets us see. Files in progress share one look. */
function openForWriting(mostAgeMs: number): Set<string> {
  if (latest && performance.now() - latest.at < Math.min(POLL_MS, mostAgeMs)) return latest.paths;
  const processes = orNothing(() => readdirSync("/proc")).filter(
    (name) => /^\d+$/.test(name) && Number(name) !== process.pid,
  );
  const links = processes.flatMap((pid) =>
    orNothing(() => readdirSync(`/proc/${pid}/fd`)).map((fd) => `/proc/${pid}/fd/${fd}`),
  );
  // The mode of such a link is that in which its file was opened.
  const paths = links.flatMap((link) =>
    orNothing(() => (lstatSync(link).mode & OWNER_MAY_WRITE ? [readlinkSync(link)] : [])),
  );
  latest = { at: performance.now(), paths: new Set(paths) };
  return latest.paths;
}

export interface Waiting {
  /** How long the file must have been unchanged, for writers that cannot be seen: on another machine, say. */
  quietMs: number;
  /** The file is to be replaced, so whatever a writer added afterwards would be lost. */
  willReplace: boolean;
  signal?: AbortSignal;
}

/** Returns once nobody is writing a file. One that is gone is left for its reader to report. */
export async function waitForWriter(path: string, { quietMs, willReplace, signal }: Waiting): Promise<void> {
  const started = Date.now();
  let seen = { state: "", at: started };
  for (;;) {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return;
    const state = `${stats.size} ${stats.ctimeMs}`;
    if (state !== seen.state) seen = { state, at: Date.now() };
    // A server's clock can be ahead of ours, so what we have watched counts too.
    const idleMs = Date.now() - Math.min(stats.ctimeMs, seen.at);
    // A look that is older than the file's last change may have missed its writer.
    const isOpen = openForWriting(idleMs).has(realpathSync(path));
    if (!isOpen && idleMs >= quietMs) return;
    const isStalled = isOpen && idleMs > STALL_MS;
    if (isStalled && !willReplace) return;
    if (isStalled || Date.now() - started > PATIENCE_MS + quietMs)
      throw new IsoglotError(
        "file-changed",
        `Another program is still writing ${path}, so it was left for a later run.`,
      );
    await sleep(POLL_MS, undefined, { signal });
  }
}
