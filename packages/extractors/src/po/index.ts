import type { CatalogFormat } from "../messages/catalog.js";
import { catalogExtractor } from "../messages/catalog-extractor.js";
import { fillEntries } from "./fill-entries.js";
import { type PoCatalog, readPo } from "./read-po.js";

export const catalogFormat: CatalogFormat<PoCatalog> = {
  declaration: /"Content-Type:[^"\n]*charset=([\w-]+)/,
  read: readPo,
};

export const extractor = catalogExtractor(catalogFormat, fillEntries);
