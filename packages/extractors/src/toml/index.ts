import type { CatalogFormat } from "../messages/catalog.js";
import { catalogExtractor } from "../messages/catalog-extractor.js";
import { readToml } from "./read-toml.js";

export const catalogFormat: CatalogFormat = { read: readToml };

export const extractor = catalogExtractor(catalogFormat);
