export { type Catalog, type CatalogFormat, type Edit, type Entry, leavesOf } from "./catalog.js";
export { editGroup, moveEntry } from "./edit-group.js";
export { ICU_CHOICE, parseIcu } from "./icu.js";
export { keyFilter } from "./key-filter.js";
export { type DecodedCatalog, openCatalog } from "./open-catalog.js";
