import { existsSync } from "node:fs";
import { type Content, IsoglotError } from "@isoglot/model";
import { chunksOf, sha256OfContent } from "@isoglot/platform/content";
import { writeAtomically } from "@isoglot/platform/files";
import { sha256OfFile } from "@isoglot/platform/hash";

/** Replaces a user's file durably and in one step, unless it no longer holds the bytes that were read. */
export function replaceFile(path: string, expected: Content, bytes: Content, mode?: number): Promise<void> {
  const digest = sha256OfContent(expected);
  return writeAtomically(path, chunksOf(bytes), {
    mode,
    durable: true,
    async beforeReplace() {
      if (existsSync(path) && sha256OfFile(path) === digest) return;
      throw new IsoglotError("file-changed", `${path} was changed during the run, so it was not replaced.`);
    },
  });
}
