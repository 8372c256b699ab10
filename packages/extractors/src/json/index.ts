import type { CatalogFormat } from "../messages/catalog.js";
import { catalogExtractor } from "../messages/catalog-extractor.js";
import { asArb, withDescribedMessages } from "./dialects.js";
import { readJson } from "./read-json.js";

export const catalogFormat: CatalogFormat = {
  read(text, { mime }) {
    const catalog = readJson(text);
    return mime === "application/x-arb" ? asArb(catalog) : withDescribedMessages(catalog);
  },
};

export const extractor = catalogExtractor(catalogFormat);
