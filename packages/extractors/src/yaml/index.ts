import type { CatalogFormat } from "../messages/catalog.js";
import { catalogExtractor } from "../messages/catalog-extractor.js";
import { withRailsRoot } from "./rails-root.js";
import { readYaml } from "./read-yaml.js";

export const catalogFormat: CatalogFormat = {
  read: (text, { from }) => withRailsRoot(readYaml(text), from),
};

export const extractor = catalogExtractor(catalogFormat);
