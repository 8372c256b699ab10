export { readField } from "./fields.js";
export { findHeader } from "./from-table.js";
export { createMatcher } from "./matcher.js";
export { parseGlossary, readGlossary } from "./read-glossary.js";
export { createTermFinder, entryFor, type TermRule } from "./rules.js";
export { ANY_LANGUAGE, type Term } from "./term.js";
export { stemsOf, UNSPACED, wordsOf } from "./words.js";
