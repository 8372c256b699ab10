import { IsoglotError, type Translations } from "@isoglot/model";
import type { Redis } from "ioredis";
import { KEYS } from "../redis/keys.js";
import type { Service } from "../service.js";
import { changeJob, readJob, revisionField } from "./records.js";
import { JOB_STATUSES, type Job, outputKey } from "./schema.js";

/** An uploaded file in one language. */
export interface OutputName {
  file: number;
  to: string;
}

/** Queues the rendering of an output's latest edits. Doing so twice does no harm. */
export async function enqueueRender({ queues }: Service, job: Job, { file, to }: OutputName): Promise<void> {
  const revision = job.revisions[outputKey(file, to)];
  const queue = job.spec.files[file]?.workload;
  if (!revision || !queue) return;
  await queues.add({
    queue,
    task: { kind: "render", id: job.spec.id, attempt: job.attempt, file, to, revision },
  });
}

/** Keeps a person's edits apart from the machine's translations, so that no retry can replace them. */
export async function saveEdits(
  service: Service,
  id: string,
  name: OutputName,
  edits: readonly { id: string; text: string }[],
): Promise<void> {
  const key = outputKey(name.file, name.to);
  await changeJob(service.redis, id, { status: JOB_STATUSES }, [
    ...edits.map((edit) => ["HSET", KEYS.edits(id), `${key}/${edit.id}`, JSON.stringify(edit.text)]),
    ["HINCRBY", KEYS.job(id), revisionField(key), 1],
  ]);
  const job = await readJob(service.redis, id);
  if (!job) throw new IsoglotError("not-found", "The job has just been deleted.");
  await enqueueRender(service, job, name);
}

export async function readEdits(redis: Redis, id: string, { file, to }: OutputName): Promise<Translations> {
  const prefix = `${outputKey(file, to)}/`;
  const own = Object.entries(await redis.hgetall(KEYS.edits(id))).filter(([field]) =>
    field.startsWith(prefix),
  );
  return Object.fromEntries(
    own.map(([field, text]) => [field.slice(prefix.length), { text: JSON.parse(text), origin: "approved" }]),
  );
}
