export { asProposed, type Change, orderInForce } from "./amendments.js";
export {
  type Edit,
  enqueueRender,
  type OutputName,
  readEdits,
  saveEdits,
  warningsAfterEdits,
} from "./edits.js";
export { forgetJob, noteMemoryUse } from "./forget.js";
export {
  cancelJob,
  deleteJob,
  endJob,
  enqueueJob,
  idempotencyClaim,
  reserveJob,
  submitJob,
} from "./lifecycle.js";
export { moveEdits } from "./move-edits.js";
export {
  addBackupHome,
  changeJob,
  keyOfOutput,
  listJobs,
  type RedisCommand,
  readJob,
  readOutput,
  readOutputs,
  readOwnJob,
  revisionField,
  setAmendment,
  setOutput,
  setProgress,
  setRedone,
  setState,
} from "./records.js";
export { answerRestore, restoreJob } from "./restore.js";
export { type Retry, retryJob } from "./retry.js";
export {
  type Amendment,
  type Failure,
  FailureSchema,
  FolderSchema,
  JOB_STATUSES,
  type Job,
  type JobSpec,
  OrderSchema,
  type Output,
  type OutputProgress,
  outputKey,
  ReportSchema,
  type Restoration,
  RestorationSchema,
  UNFINISHED,
  UsageSchema,
  type Waiting,
  WaitingSchema,
  WarningSchema,
} from "./schema.js";
export { type Attachments, renderedFile, STORED, type StoredTranslations } from "./stored-files.js";
export { judgeJob } from "./summary.js";
export {
  briefOf,
  type JobBrief,
  JobBriefSchema,
  type JobView,
  JobViewSchema,
  type OutputView,
  viewOf,
} from "./view.js";
