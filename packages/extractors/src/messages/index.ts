export { type Catalog, type CatalogReader, type Entry, gapBeside, leavesOf } from "./catalog.js";
export { isProse } from "./is-prose.js";
export { keyFilter } from "./key-filter.js";
