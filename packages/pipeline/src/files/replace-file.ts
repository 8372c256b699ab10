import { IsoglotError } from "@isoglot/model";
import { readIfExists, writeAtomically } from "@isoglot/platform/files";

/** Replaces a user's file durably and in one step, unless it no longer holds the bytes that were read. */
export function replaceFile(
  path: string,
  expected: Uint8Array,
  bytes: Uint8Array,
  mode?: number,
): Promise<void> {
  return writeAtomically(path, bytes, {
    mode,
    durable: true,
    async beforeReplace() {
      if ((await readIfExists(path))?.equals(expected)) return;
      throw new IsoglotError("file-changed", `${path} was changed during the run, so it was not replaced.`);
    },
  });
}
