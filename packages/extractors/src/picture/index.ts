import { availableParallelism } from "node:os";
import type { ExtractContext, Extractor, PictureLayout, Warning } from "@isoglot/model";
import { openPicture, type Picture } from "@isoglot/platform/pictures/open-picture";
import pLimit from "p-limit";
import { type PictureReading, readPicture } from "../ocr/read-picture.js";
import { toSegments } from "./segments.js";

/** Enough pages to keep the OCR threads busy, and few enough to hold in memory. */
const MOST_PAGES_AT_ONCE = 4;

async function readPages(picture: Picture, context: ExtractContext): Promise<PictureReading[]> {
  let done = 0;
  let from = context.from;
  const readPage = async (index: number) => {
    context.signal?.throwIfAborted();
    const reading = await readPicture(await picture.readPage(index), { ...context, from });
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
        (warning): Warning => ({ ...warning, ...(placeOf(index) && { place: placeOf(index) }) }),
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
