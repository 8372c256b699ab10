import { availableParallelism } from "node:os";
import type { ExtractContext, Extractor, PictureLayout, Warning } from "@isoglot/model";
import { type PictureReading, readPicture } from "@isoglot/page/ocr";
import { openPicture, type Picture } from "@isoglot/page/pictures";
import pLimit from "p-limit";
import { toSegments } from "./segments.js";

/** Enough pages to keep the OCR threads busy, and few enough to hold in memory. */
const MOST_PAGES_AT_ONCE = 4;

/** In an archive, a picture is a file like any other. */
const liesInDocument = ({ nesting }: ExtractContext) =>
  nesting?.within !== undefined && nesting.within !== "application/zip";

async function readPages(picture: Picture, context: ExtractContext): Promise<PictureReading[]> {
  let done = 0;
  let from = context.from;
  const options = {
    inPerspective: true,
    pageCount: picture.pageCount,
    mayBeLogo: liesInDocument(context),
    isListed: context.settings.layout !== "replace",
  };
  const readPage = async (index: number) => {
    context.signal?.throwIfAborted();
    const reading = await readPicture(await picture.readPage(index), { ...context, from }, options);
    from ??= reading.language;
    context.onProgress?.({ stage: "extract", done: ++done, total: picture.pageCount, detail: "pages" });
    return reading;
  };
  // The first page that shows its language decides it for the rest.
  const readings: PictureReading[] = [];
  while (!from && readings.length < picture.pageCount) readings.push(await readPage(readings.length));
  const limit = pLimit(Math.min(availableParallelism() + 1, MOST_PAGES_AT_ONCE));
  const rest = Array.from(
    { length: picture.pageCount - readings.length },
    (_, index) => readings.length + index,
  );
  const later = await Promise.all(rest.map((index) => limit(readPage, index))).finally(limit.clearQueue);
  return [...readings, ...later];
}

export const extractor: Extractor<PictureLayout> = {
  async extract(bytes, context) {
    const { mime, settings } = context;
    const picture = await openPicture(bytes, mime, settings.ocr.max_megapixels);
    const readings = await readPages(picture, context);
    const unit = mime === "image/tiff" ? "page" : "frame";
    const placeOf = (index: number) => (readings.length > 1 ? `${unit} ${index + 1}` : undefined);
    const warnings = readings.flatMap((reading, index) =>
      reading.warnings.map(
        (warning): Warning => ({
          ...warning,
          ...(placeOf(index) && { place: placeOf(index) }),
        }),
      ),
    );
    const language = readings.find((reading) => reading.language)?.language;
    return { ...toSegments(readings, placeOf, settings.layout !== "replace"), warnings, language };
  },

  async verify(bytes, { mime }) {
    const picture = await openPicture(bytes, mime, Infinity);
    await picture.readPage(picture.pageCount - 1);
  },
};
