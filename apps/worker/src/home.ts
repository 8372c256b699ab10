import { randomBytes } from "node:crypto";
import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { withFileLock } from "@isoglot/platform/file-lock";
import { readIfExists, writeAtomically } from "@isoglot/platform/files";
import { dataFolder } from "@isoglot/platform/folders";

/** Names the data folder, and so the backups in it. Workers that share the folder share the name, whatever their host. */
export async function readHomeId(): Promise<string> {
  const path = join(dataFolder(), "worker-id");
  const read = async () => (await readIfExists(path))?.toString().trim();
  const create = async () => {
    const id = (await read()) || randomBytes(8).toString("hex");
    await writeAtomically(path, id, { durable: true });
    return id;
  };
  try {
    const known = await read();
    if (known) return known;
    await mkdir(dataFolder(), { recursive: true });
    return await withFileLock(path, create);
  } catch {
    // A worker that cannot write its data folder keeps no backups either, and can still translate uploads.
    return "none";
  }
}
