import {
  type ContainerLayout,
  type Extractor,
  type InnerSource,
  IsoglotError,
  joinPlaces,
  toIsoglotError,
  type Warning,
} from "@isoglot/model";
import { openZip } from "@isoglot/platform/zip";

const LISTED = 10;

/** Hands back each file of a zip that Isoglot translates. The others are never unzipped. */
export const extractor: Extractor<ContainerLayout> = {
  async extract(bytes, { name, nesting }) {
    const zip = await openZip(bytes);
    // People zip sparse disk images, but hardly inside another zip.
    if (nesting.within) for (const path of zip.names) zip.refuseBomb(path);
    const paths = zip.names.filter(
      (path) => nesting.accepts(path) && zip.sizeOf(path) > 0 && !zip.isLink(path),
    );
    if (paths.reduce((sum, path) => sum + zip.sizeOf(path), 0) > nesting.room) {
      const megabytes = Math.floor(nesting.room / 2 ** 20);
      throw new IsoglotError(
        "limit-exceeded",
        `Its documents unzip to more than the ${megabytes} MB that the limit leaves them.`,
      );
    }
    const inner: InnerSource[] = [];
    const warnings: Warning[] = [];
    for (const path of paths) {
      const place = joinPlaces(nesting.within ? undefined : name, path);
      try {
        inner.push({ id: path, path, place, bytes: zip.read(path) });
      } catch (thrown) {
        const { code, message } = toIsoglotError(thrown);
        if (code === "limit-exceeded") throw thrown;
        warnings.push({ code: "part-failed", message: `Left as it is: ${message}`, place });
      }
    }
    const taken = new Set(paths);
    const kept = zip.names.filter(
      (path) => !taken.has(path) && zip.sizeOf(path) > 0 && !path.startsWith("__MACOSX/"),
    );
    if (kept.length > 0) {
      const listed =
        kept.slice(0, LISTED).join(", ") + (kept.length > LISTED ? ` and ${kept.length - LISTED} more` : "");
      warnings.push({
        code: "text-skipped",
        message: `Not documents that Isoglot translates, and so left as they are: ${listed}.`,
      });
    }
    return { segments: [], layout: { kind: "container" }, warnings, inner };
  },
};
