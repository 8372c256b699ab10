export { type ExportedXliff, exportXliff } from "./export-xliff.js";
export { type MergeResult, mergeXliff } from "./merge-xliff.js";
