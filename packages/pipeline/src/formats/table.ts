import { extname } from "node:path";
import { didYouMean, IsoglotError } from "@isoglot/model";
import { AUDIO_FORMATS } from "./audio.js";
import { EMBEDDING_FORMATS } from "./embedding.js";
import type { Format } from "./format.js";
import { LEGACY_FORMATS } from "./legacy.js";
import { LOCALE_FORMATS } from "./locale.js";
import { OFFICE_FORMATS } from "./office.js";
import { OPEN_DOCUMENT_FORMATS } from "./open-document.js";
import { PDF_FORMATS } from "./pdf.js";
import { PICTURE_FORMATS } from "./picture.js";
import { PROSE_FORMATS } from "./prose.js";
import { WORKBOOK_FORMATS } from "./workbook.js";

export const PLAIN_TEXT: Format = {
  mime: "text/plain",
  name: "Plain text",
  extensions: [".txt", ".text"],
  extractor: () => import("@isoglot/extractors/text"),
  renderer: () => import("@isoglot/renderers/text"),
};

export const ZIP: Format = {
  mime: "application/zip",
  name: "Zip archive",
  extensions: [".zip"],
  aliases: ["application/x-zip-compressed"],
  binary: true,
  extractor: () => import("@isoglot/extractors/archive"),
  renderer: () => import("@isoglot/renderers/archive"),
};

const BUILT_IN: readonly Format[] = [
  PLAIN_TEXT,
  ...OFFICE_FORMATS,
  ...WORKBOOK_FORMATS,
  ...OPEN_DOCUMENT_FORMATS,
  ...LEGACY_FORMATS,
  ...PDF_FORMATS,
  ...PICTURE_FORMATS,
  ...AUDIO_FORMATS,
  ...PROSE_FORMATS,
  ...LOCALE_FORMATS,
  ...EMBEDDING_FORMATS,
  ZIP,
];

let formats = BUILT_IN;

/** Puts a row at the top of the table. */
export function addFormat<L>(format: Format<L, Uint8Array>): void {
  formats = [format as Format, ...formats.filter(({ mime }) => mime !== format.mime)];
}

export function allFormats(): readonly Format[] {
  return formats;
}

export function isBuiltIn(format: Format): boolean {
  return BUILT_IN.includes(format);
}

export function formatOfMime(mime: string): Format | undefined {
  const bare = mime.split(";")[0]?.trim().toLowerCase() ?? "";
  return (
    formats.find((format) => format.mime.toLowerCase() === bare) ??
    formats.find((format) => format.aliases?.includes(bare))
  );
}

export function formatOfName(name: string): Format | undefined {
  const extension = extname(name).toLowerCase();
  const candidates = formats.filter((format) => format.extensions.includes(extension));
  return (
    candidates.find((format) => !candidates.some(({ mime }) => mime === format.refines)) ?? candidates[0]
  );
}

/** The format that a user names by MIME type, extension or name. */
export function resolveFormat(given: string): Format {
  const format =
    formatOfMime(given) ??
    formatOfName(`file.${given}`) ??
    formats.find(({ name }) => name.toLowerCase() === given.toLowerCase());
  if (format) return format;
  const known = formats.flatMap(({ mime, extensions }) => [
    mime,
    ...extensions.map((ending) => ending.slice(1)),
  ]);
  throw new IsoglotError("unsupported-format", `Unknown format "${given}".${didYouMean(given, known)}`);
}
