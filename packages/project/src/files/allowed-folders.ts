import { basename, dirname, join, resolve } from "node:path";
import { existsSync, lstat, realpathSync } from "@isoglot/platform/disk";
import { isInside } from "@isoglot/platform/files";

/** Where a path leads through any links, whether or not its end exists. Nothing, for a broken link. */
async function placeOf(path: string): Promise<string | undefined> {
  // In this order, or a folder that another task makes between the two calls would pass for a broken link.
  const exists = dirname(path) === path || (await lstat(path).catch(() => undefined));
  if (exists) return existsSync(path) ? realpathSync(path) : undefined;
  const folder = await placeOf(dirname(path));
  return folder && join(folder, basename(path));
}

/** Where a path leads, if that is inside one of the folders. A relative path starts from the first. */
export async function resolveWithin(folders: readonly string[], path: string): Promise<string | undefined> {
  const destination = path.includes("\0") ? undefined : await placeOf(resolve(folders[0] ?? "", path));
  const places = await Promise.all(folders.map((folder) => placeOf(resolve(folder))));
  return destination && places.some((place) => place && isInside(place, destination))
    ? destination
    : undefined;
}
