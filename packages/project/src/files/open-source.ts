import { constants } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import type { Content, Settings } from "@isoglot/model";
import type { Source } from "@isoglot/pipeline";
import { formatOfName } from "@isoglot/pipeline";
import { scratchFileAt } from "@isoglot/platform/content";
import { copyFile, rm, stat } from "@isoglot/platform/disk";
import {
  checkFileSize,
  makeScratchFolder,
  readBytes,
  readError,
  systemCode,
  writeError,
} from "@isoglot/platform/files";
import { findSite } from "./find-site.js";
import { type Waiting, waitForWriter } from "./wait-for-writer.js";

async function copyInto(folder: string, path: string, maxMegabytes: number): Promise<Content> {
  const copy = join(folder, "source");
  try {
    const facts = await stat(path);
    if (!facts.isFile()) return await readBytes(path, maxMegabytes);
    checkFileSize(path, facts.size, maxMegabytes);
    await copyFile(path, copy, constants.COPYFILE_FICLONE);
  } catch (error) {
    throw systemCode(error) === "ENOSPC" ? writeError(copy, error) : readError(path, error);
  }
  return scratchFileAt(copy);
}

/**
 * Lends the means to read a user's file, once, when it is first needed. A recording is copied to a scratch folder
 * instead, so that memory does not grow with it. Like bytes in memory, the copy stays as it is if the file changes.
 */
export async function withSource<Result>(
  path: string,
  settings: Pick<Settings, "format" | "max_file_mb">,
  use: (open: () => Promise<Source<Content>>) => Promise<Result>,
  waiting?: Waiting,
): Promise<Result> {
  let folder: string | undefined;
  let source: Promise<Source<Content>> | undefined;
  async function read(): Promise<Content> {
    if (waiting) await waitForWriter(path, waiting);
    if (settings.format || !formatOfName(path)?.onDisk) return readBytes(path, settings.max_file_mb);
    folder = await makeScratchFolder();
    return copyInto(folder, path, settings.max_file_mb);
  }
  try {
    return await use(() => {
      source ??= read().then(async (bytes) => ({
        bytes,
        name: basename(path),
        path: resolve(path),
        site: await findSite(path),
      }));
      return source;
    });
  } finally {
    if (folder) await rm(folder, { recursive: true, force: true });
  }
}
