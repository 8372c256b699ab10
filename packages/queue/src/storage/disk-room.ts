import { statfs } from "node:fs/promises";
import { systemCode } from "@isoglot/platform/files";

const MEGABYTE = 2 ** 20;
/** What is kept free by default, so that Redis and the results under way can still be written. */
const USUAL_RESERVE = { megabytes: 200, mostOfDisk: 0.02 };

/** Says so, where a folder's disk has no more than its reserve left. */
export async function findLackOfRoom(folder: string, reserveMegabytes?: number): Promise<string | undefined> {
  const disk = await statfs(folder).catch(() => undefined);
  // Some network file systems do not tell their size.
  if (!disk || disk.blocks === 0) return undefined;
  const [free, size] = [disk.bavail, disk.blocks].map((blocks) => (blocks * disk.bsize) / MEGABYTE) as [
    number,
    number,
  ];
  const reserve = reserveMegabytes ?? Math.min(USUAL_RESERVE.megabytes, size * USUAL_RESERVE.mostOfDisk);
  if (free > reserve) return undefined;
  return `The service's disk is full: ${Math.floor(free)} MB are free. Delete jobs, or make room on it.`;
}

/** Whether a write failed for want of room, here or in Redis. */
export function isDiskFull(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  if (["ENOSPC", "EDQUOT", "disk-full"].includes(systemCode(error) ?? "")) return true;
  // Of a transaction that Redis refused, the reasons are those of its commands.
  const { previousErrors = [] } = error as { previousErrors?: unknown[] };
  return /^MISCONF.*No space left/.test(error.message) || [error.cause, ...previousErrors].some(isDiskFull);
}
