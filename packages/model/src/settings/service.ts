import type { Setting, SettingGroup } from "./definition.js";

/** None of these changes what is written, and no request may set one. */
const operational = <const S extends Setting>(setting: S) => ({ ...setting, operational: true }) as const;

export const SERVICE_SETTINGS = {
  remote: operational({
    type: "string",
    help: "URL of an Isoglot service that does the work",
    flags: ["--remote <url>"],
  }),
  remote_key: operational({ type: "string", secret: true, help: "API key for that service" }),
  service: {
    host: operational({
      type: "string",
      default: "127.0.0.1",
      help: "Address to listen on; any but a loopback one needs API keys",
      flags: ["--host <address>"],
    }),
    port: operational({
      type: "integer",
      default: 11223,
      min: 0,
      max: 65_535,
      help: "Port to listen on; 0 takes a free one",
      flags: ["-p", "--port <n>"],
    }),
    api_keys: operational({
      type: "list",
      secret: true,
      env: ["ISOGLOT_API_KEYS"],
      help: "Keys that clients must send, of 16 characters or more. Each sees only its own work. KEY@ID takes over the work of the key with that id",
    }),
    admin_keys: operational({
      type: "list",
      secret: true,
      env: ["ISOGLOT_ADMIN_KEYS"],
      help: "Keys that see and can stop every key's jobs and schedules",
    }),
    allowed_hosts: operational({
      type: "list",
      help: "Further host names that the service answers to",
      flags: ["--allowed-host <name>"],
    }),
    redis_url: operational({
      type: "string",
      secret: true,
      env: ["REDIS_URL"],
      help: "Redis shared by the API and workers; without it the service starts its own",
    }),
    storage: operational({
      type: "string",
      help: "Folder or s3://bucket/prefix for uploads and results; in the data folder by default",
      flags: ["--storage <place>"],
    }),
    s3_endpoint: operational({
      type: "string",
      env: ["AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL"],
      help: "URL of an S3-compatible server other than Amazon's",
    }),
    roots: operational({
      type: "list",
      path: true,
      help: "Folders on the server that batches and schedules may read and write",
      flags: ["--root <folder>"],
    }),
    models: operational({
      type: "list",
      help: "Models that a request may choose, each as PROVIDER or PROVIDER:ID",
      flags: ["--offer-model <model>"],
    }),
    webhook_hosts: operational({ type: "list", help: "Hosts, or host:port, that webhooks may go to" }),
    webhook_secret: operational({ type: "string", secret: true, help: "Signs webhooks" }),
    max_upload_mb: operational({
      type: "integer",
      default: 1000,
      min: 1,
      help: "Largest upload, all files together",
    }),
    max_requests_per_minute: operational({
      type: "integer",
      default: 3000,
      min: 1,
      help: "Most requests a minute from one key or address to one API process",
    }),
    max_unfinished_jobs: operational({
      type: "integer",
      default: 10_000,
      min: 1,
      help: "Most jobs queued or running",
    }),
    result_ttl_hours: operational({
      type: "number",
      default: 168,
      min: 0.0001,
      help: "Hours that a finished job and its files are kept",
    }),
    min_free_mb: operational({
      type: "integer",
      min: 0,
      help: "Room on the storage's disk below which uploads are refused and jobs wait; by default 200, or 2% of a small disk",
    }),
    memory_max_mb: operational({
      type: "number",
      default: 256,
      min: 0.001,
      help: "Most that machine answers take in Redis; those unused for longest go first",
    }),
    memory_ttl_days: operational({
      type: "number",
      default: 180,
      min: 0.00001,
      help: "Days that an unused machine answer stays in Redis",
    }),
    queues: operational({
      type: "list",
      default: ["documents", "ocr", "audio"],
      help: "Queues that a worker takes jobs from",
      flags: ["--queues <list>"],
    }),
    worker_concurrency: operational({
      type: "integer",
      default: 8,
      min: 1,
      max: 256,
      help: "Files that a worker has in progress from each queue",
      flags: ["--worker-concurrency <n>"],
    }),
    stage_timeout_minutes: operational({
      type: "number",
      default: 180,
      min: 0.001,
      max: 10_000,
      help: "Longest that reading or writing one file may go on with no progress, in a worker or a folder run",
    }),
    stage_memory_mb: operational({
      type: "integer",
      default: 2048,
      min: 32,
      help: "JavaScript heap for reading or writing one file",
    }),
    lock_seconds: operational({
      type: "number",
      default: 30,
      min: 1,
      help: "How long a worker may be silent before its jobs go to another",
    }),
    drain_seconds: operational({
      type: "number",
      default: 60,
      min: 0,
      help: "How long a stopping worker goes on with its jobs before it hands them back",
    }),
    log_level: operational({
      type: "string",
      choices: ["debug", "info", "warn", "error", "silent"],
      default: "info",
      help: "Least severe message that is logged",
      flags: ["--log-level <level>"],
    }),
  },
} as const satisfies SettingGroup;
