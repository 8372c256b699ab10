import type { RenderInput } from "@isoglot/model";
import type { Zip } from "@isoglot/platform/zip";

/** The entries that translated pictures replace: each one's own, and every copy of it under another name. */
export function pictureChanges(zip: Zip, pictures: RenderInput["inner"]): Map<string, Uint8Array> {
  const changes = new Map<string, Uint8Array>();
  for (const [path, { bytes }] of pictures ?? []) {
    const source = zip.read(path);
    for (const name of zip.names)
      if (zip.sizeOf(name) === source.length && source.equals(zip.read(name))) changes.set(name, bytes);
  }
  return changes;
}
