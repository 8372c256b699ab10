import { advise, IsoglotError, type Raster } from "@isoglot/model";
import type { Sharp } from "sharp";
import { writeBmp } from "./bmp.js";
import { joinTiffs } from "./join-tiffs.js";
import { keepsProfile, openPage, type Picture } from "./open-picture.js";
import { isOpaque, toSharp } from "./raster.js";
import { sharp } from "./sharp.js";

const QUALITY = 92;
const LONGEST_SIDES: Record<string, number> = {
  "image/webp": 16_383,
  "image/avif": 16_384,
  "image/jpeg": 65_500,
  "image/gif": 65_535,
};

function isGray({ data }: Raster): boolean {
  for (let at = 0; at < data.length; at += 4)
    if (data[at] !== data[at + 1] || data[at] !== data[at + 2]) return false;
  return true;
}

async function writeTiffPage(picture: Picture, index: number, raster: Raster): Promise<Buffer> {
  const { density = 72, bitsPerSample } = await openPage(picture, index).metadata();
  const [opaque, gray] = [isOpaque(raster), isGray(raster)];
  const image = toSharp(raster).toColourspace(gray ? "b-w" : "srgb");
  if (opaque) image.removeAlpha();
  const encoding =
    opaque && gray && bitsPerSample === 1
      ? ({ compression: "ccittfax4", bitdepth: 1, miniswhite: true } as const)
      : ({ compression: "deflate" } as const);
  return image.tiff({ ...encoding, xres: density / 25.4, yres: density / 25.4 }).toBuffer();
}

/** Lays the new pixels over the source, which is how sharp carries a colour profile, EXIF and XMP across. */
function overSource(picture: Picture, raster: Raster): Sharp {
  const { data, width, height } = raster;
  const density = picture.metadata?.density;
  if (!keepsProfile(picture) || !(picture.metadata?.icc || picture.metadata?.exif || picture.metadata?.xmp)) {
    return density ? toSharp(raster).withDensity(density) : toSharp(raster);
  }
  return openPage(picture, 0)
    .resize(width, height, { fit: "fill", kernel: "nearest" })
    .composite([
      {
        input: Buffer.from(data.buffer, data.byteOffset, data.length),
        raw: { width, height, channels: 4 },
        blend: "source",
        limitInputPixels: false,
      },
    ])
    .keepMetadata();
}

function asAnimation(frames: Raster[]): Sharp {
  const { width, height } = frames[0] as Raster;
  const raw = { width, height: height * frames.length, pageHeight: height, channels: 4 } as const;
  return sharp(Buffer.concat(frames.map(({ data }) => data)), { raw, limitInputPixels: false });
}

function isLosslessWebp(bytes: Uint8Array): boolean {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const [lossless, lossy] = [file.indexOf("VP8L"), file.indexOf("VP8 ")];
  return lossless >= 0 && (lossy < 0 || lossless < lossy);
}

function encode(image: Sharp, { mime, bytes, metadata }: Picture): Sharp {
  const timing = metadata?.pages ? { delay: metadata.delay, loop: metadata.loop } : {};
  switch (mime) {
    case "image/jpeg":
      return image.jpeg({
        quality: QUALITY,
        chromaSubsampling: "4:4:4",
        progressive: metadata?.isProgressive,
      });
    case "image/webp":
      return image.webp({
        quality: QUALITY,
        smartSubsample: true,
        lossless: isLosslessWebp(bytes),
        ...timing,
      });
    case "image/gif":
      return image.gif({ dither: 0, keepDuplicateFrames: true, ...timing });
    case "image/avif":
      return image.avif({ quality: 75, effort: 2 });
    default:
      return image.png({ adaptiveFiltering: true });
  }
}

/** Writes a picture of the same type from pages made one at a time. An animation's frames must be of one size. */
export async function writePicture(
  picture: Picture,
  makePage: (index: number) => Promise<Raster>,
): Promise<Uint8Array> {
  const indices = Array.from({ length: picture.pageCount }, (_, index) => index);
  if (picture.mime === "image/tiff") {
    const pages: Buffer[] = [];
    for (const index of indices) pages.push(await writeTiffPage(picture, index, await makePage(index)));
    return joinTiffs(pages);
  }
  const frames: Raster[] = [];
  for (const index of indices) frames.push(await makePage(index));
  const [first] = frames as [Raster];
  if (picture.mime === "image/bmp") return writeBmp(first, picture.bytes);
  const longest = LONGEST_SIDES[picture.mime] ?? Infinity;
  if (Math.max(first.width, first.height) > longest) {
    throw new IsoglotError(
      "limit-exceeded",
      advise(
        `With its list the picture would be ${first.height} pixels high, and ${picture.mime} allows ${longest}.`,
        "Use --layout replace or a smaller ocr.font_size.",
        { kind: "set", setting: "layout", value: "replace" },
      ),
    );
  }
  const image = frames.length > 1 ? asAnimation(frames) : overSource(picture, first);
  return encode(frames.every(isOpaque) ? image.removeAlpha() : image, picture).toBuffer();
}
