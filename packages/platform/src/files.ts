import { randomBytes } from "node:crypto";
import { mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join, sep } from "node:path";
import { IsoglotError, messageOf } from "@isoglot/model";
import { mkdir, open, readFile, rename, rm, stat } from "./disk.js";

/** The name of a file that is still being written. One is left behind only by a killed process. */
export const UNFINISHED_FILE = /^\.isoglot-(\d+)-[0-9a-f]+\.tmp$/;

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  EEXIST: "a part of the path is not a folder",
  ENAMETOOLONG: "the name is too long",
};

/** Whether an absolute, normalised path is the folder itself or lies below it. Links are not resolved. */
export function isInside(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

function causeOf(error: unknown): string {
  return CAUSES[systemCode(error) ?? ""] ?? messageOf(error);
}

export function readError(path: string, error: unknown): IsoglotError {
  if (error instanceof IsoglotError) return error;
  const code = systemCode(error) === "ENOENT" ? "file-not-found" : "file-unreadable";
  return new IsoglotError(code, `Cannot read ${path}: ${causeOf(error)}.`, { cause: error });
}

export function writeError(path: string, error: unknown): IsoglotError {
  if (error instanceof IsoglotError) return error;
  return new IsoglotError("write-failed", `Cannot write ${path}: ${causeOf(error)}.`, { cause: error });
}

export function checkFileSize(path: string, size: number, maxMegabytes: number): void {
  if (size <= maxMegabytes * 2 ** 20) return;
  throw new IsoglotError("limit-exceeded", `${path} is larger than the limit of ${maxMegabytes} MB.`);
}

/** Reads a user's file, with a coded error that names it. One past the limit is refused unread. */
export async function readBytes(path: string, maxMegabytes = 2047): Promise<Buffer> {
  try {
    checkFileSize(path, (await stat(path)).size, maxMegabytes);
    return await readFile(path);
  } catch (error) {
    throw readError(path, error);
  }
}

export async function readIfExists(path: string): Promise<Buffer | undefined> {
  try {
    return await readFile(path);
  } catch (error) {
    if (systemCode(error) === "ENOENT") return undefined;
    throw readError(path, error);
  }
}

export interface WriteOptions {
  /** By default a file that is replaced keeps its mode. */
  mode?: number;
  /** Also survive a power cut: flush the data before the rename, and the folder after it. */
  durable?: boolean;
  /** Runs just before the rename. If it throws, the old file stays. */
  beforeReplace?: () => Promise<void>;
}

async function flushFolder(folder: string): Promise<void> {
  if (process.platform === "win32") return;
  const handle = await open(folder, "r");
  await handle.sync().finally(() => handle.close());
}

/** Readers see the old file or the whole new one, never a part. */
export async function writeAtomically(
  path: string,
  data: Uint8Array | string | AsyncIterable<Uint8Array>,
  options: WriteOptions = {},
): Promise<void> {
  const folder = dirname(path);
  const unfinished = join(folder, `.isoglot-${process.pid}-${randomBytes(6).toString("hex")}.tmp`);
  try {
    await mkdir(folder, { recursive: true });
    const old = await stat(path).catch(() => undefined);
    const mode = options.mode ?? old?.mode;
    const handle = await open(unfinished, "wx", mode);
    try {
      const chunks = typeof data === "string" || data instanceof Uint8Array ? [data] : data;
      for await (const chunk of chunks) await handle.appendFile(chunk);
      // Only root may give a file away; anyone else's replacement is their own, as an editor's is.
      if (old && process.getuid?.() === 0) await handle.chown(old.uid, old.gid).catch(() => undefined);
      if (mode !== undefined) await handle.chmod(mode & 0o7777);
      if (options.durable) await handle.sync();
    } finally {
      await handle.close();
    }
    await options.beforeReplace?.();
    await rename(unfinished, path);
    if (options.durable) await flushFolder(folder);
  } catch (error) {
    await rm(unfinished, { force: true }).catch(() => undefined);
    throw writeError(path, error);
  }
}

/** A private folder, which the caller must remove. */
export function makeScratchFolder(): Promise<string> {
  return mkdtemp(join(tmpdir(), "isoglot-")).catch((error) => Promise.reject(writeError(tmpdir(), error)));
}

/** Lends a private folder, and removes it afterwards. */
export async function withScratchFolder<Result>(use: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = await makeScratchFolder();
  try {
    return await use(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
