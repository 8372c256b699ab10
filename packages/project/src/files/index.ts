export { resolveWithin } from "./allowed-folders.js";
export { findSite } from "./find-site.js";
export { withSource } from "./open-source.js";
export { choosePattern, fillPattern, hasFields, sidecarPath } from "./output-pattern.js";
export { planRun, resolveInput } from "./plan.js";
export { type FileResult, type RunResult, summariseRun } from "./results.js";
export { type RunRequest, runFiles, surveyFiles } from "./run.js";
export type { FileProgress, RunHooks } from "./run-context.js";
export { walkTree } from "./walk.js";
