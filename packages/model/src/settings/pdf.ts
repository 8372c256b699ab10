import type { SettingGroup } from "./definition.js";

export const PDF_SETTINGS = {
  pages: {
    type: "string",
    help: "Pages of a PDF to translate, such as 1-3,7,10-; the others stay as they are",
    flags: ["--pages <ranges>"],
    remote: true,
  },
  ocr_pages: {
    type: "string",
    help: "Pages of a PDF to read by OCR whatever text they claim to hold, such as 2-4, or 1- for all",
    flags: ["--ocr-pages <ranges>"],
    remote: true,
  },
  password: {
    type: "string",
    help: "Password that opens a PDF; the translation is written without one",
    flags: ["--password <password>"],
    remote: true,
    secret: true,
    operational: true,
  },
} as const satisfies SettingGroup;
