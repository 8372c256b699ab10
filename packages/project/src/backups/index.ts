export { BackupRun, newRunId, writeWithBackup } from "./backup-run.js";
export { BackupStore } from "./backup-store.js";
export { listBackups, pruneBackups, restoreBackups } from "./restore.js";
