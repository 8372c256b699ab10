/** Who a job belongs to: a digest of an API key, or nobody where the service has no keys. */
export type Owner = string | undefined;

const KEY_PREFIX = "isoglot";

const key = (...parts: Owner[]) => [KEY_PREFIX, ...parts.map((part) => part ?? "local")].join(":");

/** Every key that Isoglot keeps in Redis, beside BullMQ's under `isoglot:queue`. Stored data depends on these names. */
export const KEYS = {
  queues: key("queue"),
  job: (id: string) => key("job", id),
  outputs: (id: string) => key("job", id, "outputs"),
  edits: (id: string) => key("job", id, "edits"),
  /** Sorted by id, and so by when they were made. */
  jobsOf: (owner: Owner) => key("jobs", owner),
  /** Jobs that have tasks in a queue, sorted by when those were added. */
  unfinished: key("unfinished"),
  /** Ids of jobs and of abandoned uploads, sorted by when their files may go. */
  expiry: key("expiry"),
  idempotency: (owner: Owner, digest: string) => key("idempotency", owner, digest),
  schedules: key("schedules"),
  latestRun: (schedule: string) => key("schedule", schedule, "latest"),
  runs: (schedule: string) => key("schedule", schedule, "runs"),
  history: (owner: Owner) => key("history", owner),
  memory: key("memory", "v1"),
  approved: (owner: Owner) => key("approved", "v1", owner),
  rate: (name: string) => key("rate", name),
  heartbeat: (host: string) => key("heartbeat", host),
  totals: key("totals"),
  characters: (owner: Owner) => key("characters", owner),
};
