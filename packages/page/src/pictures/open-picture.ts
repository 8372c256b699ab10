import { IsoglotError, messageOf, type Raster } from "@isoglot/model";
import type { Metadata, Sharp } from "sharp";
import { bmpSize, readBmp } from "./bmp.js";
import { toRaster } from "./raster.js";
import { sharp } from "./sharp.js";

/** A picture file whose pages are decoded one at a time. An animation's frames count as pages. */
export interface Picture {
  bytes: Uint8Array;
  mime: string;
  pageCount: number;
  /** Of the first page. A BMP has none. */
  metadata?: Metadata;
  /** Upright, whatever the EXIF orientation. */
  readPage(index: number): Promise<Raster>;
}

const MOST_PAGES = 2000;
/** What sharp calls each type. Checking it keeps a mislabelled SVG or PDF away from libvips's other readers. */
const SHARP_FORMATS: Record<string, string> = { "image/avif": "heif" };

/** RGB values are left as they are and written back under the same profile, so untouched pixels do not change. */
export function keepsProfile({ mime, metadata }: Pick<Picture, "mime" | "metadata">): boolean {
  return mime !== "image/tiff" && metadata?.pages === undefined && /rgb/.test(metadata?.space ?? "");
}

export function openPage(picture: Pick<Picture, "bytes" | "mime" | "metadata">, page: number): Sharp {
  const options = { page, autoOrient: true, limitInputPixels: false, ignoreIcc: keepsProfile(picture) };
  return sharp(picture.bytes, { ...options, failOn: "error" });
}

function checkSize(what: string, width: number, height: number, frames: number, megapixels: number): void {
  if (width * height * frames <= megapixels * 1e6) return;
  const size = `${width} × ${height} pixels${frames > 1 ? ` in each of ${frames} frames` : ""}`;
  throw new IsoglotError(
    "limit-exceeded",
    `${what} has ${size}, past the limit of ${megapixels} megapixels (ocr.max_megapixels).`,
  );
}

async function decoding<Result>(work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof IsoglotError) throw error;
    const cause = messageOf(error)
      .split("\n")[0]
      ?.replace(/[.:]\s*$/, "");
    throw new IsoglotError("corrupt-file", `The picture is damaged: ${cause}.`, { cause: error });
  }
}

/** Sizes are checked against the limit from the header, before any pixel is decoded. */
export function openPicture(bytes: Uint8Array, mime: string, megapixels: number): Promise<Picture> {
  return decoding(async () => {
    if (mime === "image/bmp") {
      const { width, height } = bmpSize(bytes);
      checkSize("The picture", width, height, 1, megapixels);
      return { bytes, mime, pageCount: 1, readPage: () => decoding(() => readBmp(bytes)) };
    }
    const metadata = await sharp(bytes, { limitInputPixels: false }).metadata();
    if (metadata.format !== (SHARP_FORMATS[mime] ?? mime.replace("image/", ""))) {
      throw new IsoglotError("wrong-format", `The content is ${metadata.format}, not ${mime}.`);
    }
    const pageCount = mime === "image/avif" ? 1 : (metadata.pages ?? 1);
    if (pageCount > MOST_PAGES) {
      throw new IsoglotError(
        "limit-exceeded",
        `The picture has ${pageCount} pages; the limit is ${MOST_PAGES}.`,
      );
    }
    const isPaged = mime === "image/tiff";
    const picture = {
      bytes,
      mime,
      pageCount,
      metadata: { ...metadata, pages: pageCount > 1 ? pageCount : undefined },
    };
    const readPage = async (index: number) => {
      const page = openPage(picture, index);
      const { width, height } = await page.metadata();
      const what = isPaged && pageCount > 1 ? `Page ${index + 1}` : "The picture";
      checkSize(what, width, height, isPaged ? 1 : pageCount, megapixels);
      return toRaster(page);
    };
    return { ...picture, readPage: (index) => decoding(() => readPage(index)) };
  });
}
