import { existsSync } from "node:fs";
import { mkdir, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { advise, IsoglotError } from "@isoglot/model";
import { withFileLock } from "../file-lock.js";
import { cacheFolder } from "../folders.js";
import type { Pack, PackOptions } from "./pack.js";

export function packFolder(pack: Pack): string {
  return join(cacheFolder(), "packs", `${pack.name}@${pack.version}`.replace(/[^\w.@-]/g, "_"));
}

/** A pack's folder appears in one rename, so one that exists is whole. */
export function isPackInstalled(pack: Pack): boolean {
  return existsSync(packFolder(pack));
}

async function install(pack: Pack, folder: string, options: PackOptions): Promise<void> {
  const { fetchFromHub } = await import("./fetch-from-hub.js");
  const { fetchFromNpm } = await import("./fetch-from-npm.js");
  const unfinished = `${folder}.${process.pid}.unfinished`;
  try {
    await rm(unfinished, { recursive: true, force: true });
    await mkdir(unfinished, { recursive: true });
    for (const [index, source] of pack.sources.entries()) {
      const report = (share: number) =>
        options.onProgress?.({
          stage: "download",
          detail: pack.name,
          done: index + share,
          total: pack.sources.length,
        });
      report(0);
      if (source.kind === "npm") await fetchFromNpm(source, unfinished, options.signal);
      else await fetchFromHub(source, unfinished, report, options.signal);
      report(1);
    }
    await pack.prepare?.(unfinished, options);
    if (!existsSync(folder)) await rename(unfinished, folder);
  } finally {
    await rm(unfinished, { recursive: true, force: true });
  }
}

/** The folder of a pack, fetched first if this is its first use. Safe when several processes ask at once. */
export async function ensurePack(pack: Pack, options: PackOptions = {}): Promise<string> {
  const folder = packFolder(pack);
  if (existsSync(folder)) return folder;
  if (options.offline) {
    throw new IsoglotError(
      "pack-missing",
      advise(
        `This needs ${pack.description}, and downloads are off.`,
        `Fetch it with \`isoglot setup ${pack.name}\`.`,
        { kind: "operator" },
      ),
    );
  }
  const installOnce = async () => {
    if (!existsSync(folder)) await install(pack, folder, options);
  };
  await withFileLock(folder, installOnce, options.signal);
  return folder;
}
