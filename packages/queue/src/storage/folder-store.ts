import { access, constants, mkdir, open, rm } from "node:fs/promises";
import { join } from "node:path";
import { IsoglotError } from "@isoglot/model";
import { readError, systemCode, writeAtomically, writeError } from "@isoglot/platform/files";
import { findLackOfRoom } from "./disk-room.js";
import type { FileStore } from "./file-store.js";

export function folderStore(folder: string, reserveMegabytes?: number): FileStore {
  return {
    write: (key, content, options) => writeAtomically(join(folder, key), content, options),
    async open(key) {
      try {
        return (await open(join(folder, key))).createReadStream();
      } catch (error) {
        if (systemCode(error) === "ENOENT") return undefined;
        throw readError(join(folder, key), error);
      }
    },
    remove: (key) => rm(join(folder, key), { recursive: true, force: true, maxRetries: 3 }),
    async checkRoom() {
      const lack = await findLackOfRoom(folder, reserveMegabytes);
      if (lack) throw new IsoglotError("disk-full", lack);
    },
    async check() {
      try {
        await mkdir(folder, { recursive: true, mode: 0o700 });
        await access(folder, constants.W_OK);
      } catch (error) {
        throw writeError(folder, error);
      }
    },
  };
}
