import type { Format } from "./format.js";

const PICTURES: Pick<Format, "mime" | "name" | "extensions" | "aliases">[] = [
  { mime: "image/png", name: "PNG", extensions: [".png"], aliases: ["image/apng"] },
  { mime: "image/jpeg", name: "JPEG", extensions: [".jpg", ".jpeg", ".jfif"], aliases: ["image/jpg"] },
  { mime: "image/webp", name: "WebP", extensions: [".webp"] },
  { mime: "image/tiff", name: "TIFF", extensions: [".tif", ".tiff"] },
  { mime: "image/gif", name: "GIF", extensions: [".gif"] },
  { mime: "image/bmp", name: "BMP", extensions: [".bmp"], aliases: ["image/x-ms-bmp"] },
  { mime: "image/avif", name: "AVIF", extensions: [".avif"] },
];

export const PICTURE_FORMATS = PICTURES.map(
  (picture): Format => ({
    ...picture,
    binary: true,
    workload: "ocr",
    measured: true,
    extractor: () => import("@isoglot/extractors/picture"),
    renderer: () => import("@isoglot/renderers/picture"),
  }),
);
