export { describeRun, type FinishedRun, type HistoryEntry, type HistoryStore, recordRun } from "./entry.js";
export { localHistory } from "./local-history.js";
