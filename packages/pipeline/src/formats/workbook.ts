import type { Format } from "./format.js";

const SHEETS = "application/vnd.openxmlformats-officedocument.spreadsheetml";

const VARIANTS: [extension: string, name: string, mime: string][] = [
  [".xlsx", "Excel", `${SHEETS}.sheet`],
  [".xltx", "Excel template", `${SHEETS}.template`],
  [".xlsm", "Excel with macros", "application/vnd.ms-excel.sheet.macroEnabled.12"],
];

export const WORKBOOK_FORMATS: Format[] = VARIANTS.map(([extension, name, mime]) => ({
  mime,
  name,
  extensions: [extension],
  binary: true,
  measured: true,
  extractor: () => import("@isoglot/extractors/xlsx"),
  renderer: () => import("@isoglot/renderers/package"),
}));
