import type { Format } from "./format.js";

const ODF = "application/vnd.oasis.opendocument";

const VARIANTS: [extension: string, name: string, mime: string][] = [
  [".odt", "OpenDocument text", `${ODF}.text`],
  [".odp", "OpenDocument presentation", `${ODF}.presentation`],
  [".ods", "OpenDocument spreadsheet", `${ODF}.spreadsheet`],
];

const renderer = () => import("@isoglot/renderers/package");

export const OPEN_DOCUMENT_FORMATS: Format[] = [
  ...VARIANTS.map(([extension, name, mime]) => ({
    mime,
    name,
    extensions: [extension],
    binary: true,
    measured: true,
    extractor: () => import("@isoglot/extractors/odf"),
    renderer,
  })),
  {
    mime: "application/epub+zip",
    name: "EPUB",
    extensions: [".epub"],
    binary: true,
    extractor: () => import("@isoglot/extractors/epub"),
    renderer,
  },
];
