import type { Format } from "./format.js";

const VARIANTS: [extension: string, name: string, mime: string][] = [
  [".doc", "Word 97-2003", "application/msword"],
  [".ppt", "PowerPoint 97-2003", "application/vnd.ms-powerpoint"],
  [".xls", "Excel 97-2003", "application/vnd.ms-excel"],
  [".rtf", "Rich Text", "application/rtf"],
];

export const LEGACY_FORMATS: Format[] = VARIANTS.map(([extension, name, mime]) => ({
  mime,
  name,
  extensions: [extension],
  binary: true,
  extractor: () => import("@isoglot/extractors/legacy"),
  renderer: () => import("@isoglot/renderers/legacy"),
}));
