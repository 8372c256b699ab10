export { compareStyles, type StyleComparison } from "./compare-styles.js";
export { type Definition, defineTerm } from "./define.js";
export { type Identification, identifyLanguage } from "./identify-language.js";
export { markChanges } from "./mark-changes.js";
export { type Proofreading, proofread } from "./proofread.js";
