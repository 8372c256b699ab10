import type { Format } from "./format.js";

export const PDF_FORMATS: Format[] = [
  {
    mime: "application/pdf",
    name: "PDF",
    extensions: [".pdf"],
    aliases: ["application/x-pdf"],
    binary: true,
    workload: "ocr",
    measured: true,
    extractor: () => import("@isoglot/extractors/pdf"),
    renderer: () => import("@isoglot/renderers/pdf"),
  },
];
