export { findEditFault } from "@isoglot/model";
export { type Approval, approveTranslations, recordReview } from "./approve.js";
export { clearMemory, exportMemory, importMemory, memoryStats } from "./commands.js";
export { type Forgotten, type ManagedMemory, type MemoryStats, withSqliteMemory } from "./sqlite-store.js";
