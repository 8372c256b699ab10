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
  /** The keys of the memory that a job has used, with spaces between them. */
  memoryOfJob: (id: string) => key("job", id, "memory"),
  forgotten: (id: string) => key("job", id, "forgotten"),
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
  /** The keys of that memory by when each was last used, the room that each takes, and their sum. */
  memoryUsed: key("memory", "used"),
  memoryRoom: key("memory", "room"),
  memoryBytes: key("memory", "bytes"),
  /** From buckets to the keys of near matches: those of models, or of one owner's approved entries. */
  near: key("near"),
  nearApproved: (owner: Owner) => key("near", owner),
  /** How far each memory has been read for entries from before its index. */
  nearBacklog: key("near-backlog"),
  /** Set while text that was removed may still lie in Redis's own log. */
  scrub: key("scrub"),
  approved: (owner: Owner) => key("approved", "v1", owner),
  glossaries: (owner: Owner) => key("glossaries", owner),
  rate: (name: string) => key("rate", name),
  heartbeat: (host: string) => key("heartbeat", host),
  totals: key("totals"),
  /** Why work is held up, for each engine and for the storage. */
  waits: key("waits"),
  probe: (wait: string) => key("probe", wait),
  restoration: (request: string) => key("restoration", request),
  turns: (queue: string) => key("turns", queue),
  /** The owners of the keys that API processes accept, by when one last said so. */
  owners: key("owners"),
  usage: (owner: Owner, month: string) => key("usage", owner, month),
  usageMonths: (owner: Owner) => key("usage", owner),
  /** When usage was first recorded by the request. What is older comes from the history. */
  usageBegan: key("usage-began"),
  characters: (owner: Owner) => key("characters", owner),
};
