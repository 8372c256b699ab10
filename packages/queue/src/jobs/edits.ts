import { findLostSpans, IsoglotError, type Segment, type Translations, type Warning } from "@isoglot/model";
import { workloadWith } from "@isoglot/pipeline";
import type { Redis } from "ioredis";
import { KEYS } from "../redis/keys.js";
import type { Service } from "../service.js";
import { orderInForce } from "./amendments.js";
import { changeJob, type RedisCommand, readJob, revisionField } from "./records.js";
import { JOB_STATUSES, type Job, outputKey } from "./schema.js";

/** An uploaded file in one language. */
export interface OutputName {
  file: number;
  to: string;
}

/** Queues the rendering of an output's latest edits. Doing so twice does no harm. */
export async function enqueueRender({ queues }: Service, job: Job, { file, to }: OutputName): Promise<void> {
  const revision = job.revisions[outputKey(file, to)];
  const upload = job.spec.files[file];
  if (!revision || !upload) return;
  await queues.add({
    queue: workloadWith(orderInForce(job, file).settings, upload.name, upload.workload),
    task: { kind: "render", id: job.spec.id, attempt: job.attempt, file, to, revision },
  });
}

/** What a person made of a segment. Without a text it is the machine's again. */
export interface Edit {
  id: string;
  text?: string;
  /** Set to false where the text stays in the file, and out of the memory. */
  approved?: boolean;
}

/** An approved edit is stored as its bare text, as the first release did. */
type StoredEdit = string | { text: string };

function storeEdit(id: string, key: string, edit: Edit): RedisCommand {
  const { text, approved = true } = edit;
  const field = `${key}/${edit.id}`;
  if (text === undefined) return ["HDEL", KEYS.edits(id), field];
  const stored: StoredEdit = approved ? text : { text };
  return ["HSET", KEYS.edits(id), field, JSON.stringify(stored)];
}

/**
 * Keeps a person's edits apart from the machine's translations, so that no retry can replace them.
 * Saves nothing, and says so, where the output has been edited since `job` was read.
 */
export async function saveEdits(
  service: Service,
  job: Job,
  name: OutputName,
  edits: readonly Edit[],
): Promise<boolean> {
  const { id } = job.spec;
  const key = outputKey(name.file, name.to);
  const [field, revision = 0] = [revisionField(key), job.revisions[key]];
  // A guard can only ask for a field that exists.
  if (revision === 0)
    await changeJob(service.redis, id, { status: JOB_STATUSES }, [["HSETNX", KEYS.job(id), field, 0]]);
  const isSaved = await changeJob(service.redis, id, { [field]: [revision] }, [
    ...edits.map((edit) => storeEdit(id, key, edit)),
    ["HINCRBY", KEYS.job(id), field, 1],
  ]);
  const now = await readJob(service.redis, id);
  if (!now) throw new IsoglotError("not-found", "The job has just been deleted.");
  if (isSaved) await enqueueRender(service, now, name);
  return isSaved;
}

export async function readEdits(redis: Redis, id: string, { file, to }: OutputName): Promise<Translations> {
  const prefix = `${outputKey(file, to)}/`;
  const edits: Translations = {};
  for (const [field, value] of Object.entries(await redis.hgetall(KEYS.edits(id)))) {
    if (!field.startsWith(prefix)) continue;
    const stored: StoredEdit = JSON.parse(value);
    edits[field.slice(prefix.length)] =
      typeof stored === "string"
        ? { text: stored, origin: "approved" }
        : { text: stored.text, origin: "existing" };
  }
  return edits;
}

/** What was said of a segment no longer holds once a person has written it, and what they wrote is looked at instead. */
export function warningsAfterEdits(
  warnings: readonly Warning[],
  segments: readonly Segment[],
  edits: Translations,
): Warning[] {
  if (Object.keys(edits).length === 0) return [...warnings];
  const standing = warnings.filter(({ code, segment }) =>
    segment ? !Object.hasOwn(edits, segment) : code !== "nothing-changed",
  );
  const lost = segments.flatMap(({ id, text, place }) => {
    const warning = Object.hasOwn(edits, id) && findLostSpans(text, edits[id]?.text ?? text);
    return warning ? { ...warning, place, segment: id } : [];
  });
  return [...standing, ...lost];
}
