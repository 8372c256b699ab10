export { type Abilities, abilitiesOf } from "./abilities.js";
export { changeSchedule, readAttachments } from "./change-schedule.js";
export { withOrderSession } from "./order-session.js";
export { type CheckedOrder, checkOrder, type OrderRequest, offeredModels } from "./orders.js";
export { ANNOUNCE_EVERY_MS, announceOwners, ownersWith, readWithdrawn } from "./owners.js";
export { checkFolder, insideRoots } from "./roots.js";
export { createLog, openService, type Service } from "./service.js";
export { historyOf } from "./shared/history.js";
export { sharedMemoryOf, tendMemory } from "./shared/memory.js";
export { sharedRateLimiter } from "./shared/rate-limiter.js";
export { addToTotals, countReport } from "./shared/totals.js";
export { bookOldHistory, readUsage, recordUsage, type UsageTotals } from "./shared/usage.js";
export { isDiskFull } from "./storage/disk-room.js";
export { readStored, readStoredJson } from "./storage/file-store.js";
export {
  type Attempt,
  checkQueues,
  idOfTask,
  QUEUE_NAMES,
  type QueuedTask,
  type QueueName,
  TASK_OPTIONS,
  type Task,
  type TaskOf,
  WORKLOADS,
} from "./tasks.js";
export { beginTurn } from "./turns.js";
export { type EngineTest, endWait, nameOfWait, readWaits, saveWait, type Wait } from "./waits.js";
export { sendWebhook } from "./webhooks.js";
