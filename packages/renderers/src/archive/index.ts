import { extname } from "node:path";
import type { ContainerLayout, Renderer } from "@isoglot/model";
import { openZip } from "@isoglot/platform/zip";

export const renderer: Renderer<ContainerLayout> = {
  async render({ bytes, inner }) {
    if (!inner?.size) return { bytes, warnings: [] };
    const zip = await openZip(bytes);
    const changes = new Map([...inner].map(([path, rendered]) => [path, rendered.bytes]));
    for (const [path, { sidecars = [] }] of inner) {
      for (const sidecar of sidecars) {
        // `talk.mp3` gets `talk.srt`, or `talk.mp3.srt` where the archive has a `talk.srt` of its own.
        let stem = path.slice(0, path.length - extname(path).length);
        while (zip.has(stem + sidecar.suffix) || changes.has(stem + sidecar.suffix)) stem += extname(path);
        changes.set(stem + sidecar.suffix, sidecar.bytes);
      }
    }
    return { bytes: await zip.rewrite(changes), warnings: [] };
  },
};
