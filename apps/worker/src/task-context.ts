import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { type Content, errorData, IsoglotError, toIsoglotError } from "@isoglot/model";
import type { Session, Source, Stages } from "@isoglot/pipeline";
import { formatOfName } from "@isoglot/pipeline";
import { scratchFileAt } from "@isoglot/platform/content";
import { withScratchFolder } from "@isoglot/platform/files";
import type { Service } from "@isoglot/queue";
import { readStored, readStoredJson, withOrderSession } from "@isoglot/queue";
import type { Failure, Job } from "@isoglot/queue/jobs";
import { type Attachments, noteMemoryUse, orderInForce, STORED } from "@isoglot/queue/jobs";

/** After this long with nothing but 429s, the queue does the waiting, which can say why. */
const THROTTLE_SECONDS = 60;

export interface TaskContext {
  service: Service;
  stages: Stages;
  /** Aborts when the task must be given up: the worker is stopping, or another has taken it over. */
  signal: AbortSignal;
  /** The id of this worker's data folder, where its backups go. */
  home: string;
  /** Told when a task that waited for its turn begins its work, and is not merely set aside. */
  onStart?(): void;
}

/** A fault of the service rather than of the file. The task is tried again. */
export class Outage extends Error {}

/** Whatever goes wrong in the storage is an outage. */
export function fromStorage<Result>(work: Promise<Result>): Promise<Result> {
  return work.catch((cause: unknown) => {
    throw new Outage(toIsoglotError(cause).message, { cause });
  });
}

/** A fault as part of a job's result. What is no fault of the job is thrown on. */
export function failureOf(thrown: unknown, signal: AbortSignal): Failure {
  if (thrown instanceof Outage || signal.aborted) throw thrown;
  return errorData(toIsoglotError(thrown));
}

const gone = () =>
  new IsoglotError(
    "file-not-found",
    "The upload is not in this worker's storage. Every process needs the same one.",
  );

export async function readJobFile({ service }: TaskContext, key: string): Promise<Buffer> {
  const bytes = await fromStorage(readStored(service.store, key));
  if (!bytes) throw gone();
  return bytes;
}

/** Lends one of a job's uploads. A recording goes to a scratch folder, and not into memory. */
export async function withJobSource<Result>(
  context: TaskContext,
  { spec, amended }: Job,
  file: number,
  use: (source: Source<Content>) => Promise<Result>,
): Promise<Result> {
  const key = amended[file]?.source ?? STORED.source(spec.id, file);
  const named = { path: spec.files[file]?.name, name: spec.files[file]?.name.split("/").at(-1) ?? "" };
  if (!formatOfName(named.name)?.onDisk) return use({ bytes: await readJobFile(context, key), ...named });
  return withScratchFolder(async (folder) => {
    const path = join(folder, "source");
    const upload = await fromStorage(context.service.store.open(key));
    if (!upload) throw gone();
    await fromStorage(writeFile(path, upload));
    return use({ bytes: await scratchFileAt(path), ...named });
  });
}

export async function readJobJson<Value>(context: TaskContext, key: string): Promise<Value> {
  return JSON.parse((await readJobFile(context, key)).toString());
}

export function readJobJsonIfAny<Value>({ service }: TaskContext, key: string): Promise<Value | undefined> {
  return fromStorage(readStoredJson<Value>(service.store, key));
}

/** Lends a session under the job's options, or under those of one of its uploads. */
export async function withJobSession<Result>(
  context: TaskContext & { waitsForProvider?: boolean },
  job: Job,
  use: (session: Session) => Promise<Result>,
  file?: number,
): Promise<Result> {
  const { id, owner, to } = job.spec;
  const { settings, model, attachments: key } = orderInForce(job, file);
  const attachments = key ? await readJobJson<Attachments>(context, key) : undefined;
  const { service, stages, waitsForProvider: stopOnOutage } = context;
  const patience = stopOnOutage && {
    throttle_wait: Math.min(service.settings.throttle_wait, THROTTLE_SECONDS),
  };
  const order = { to, settings: { ...settings, ...patience }, model };
  const used = new Set<string>();
  const onMemoryUse = (keys: string[]) => {
    for (const each of keys) used.add(each);
  };
  const options = { order, attachments, owner, stages, job: id, stopOnOutage, onMemoryUse };
  return withOrderSession(service, options, use).finally(() => noteMemoryUse(service, id, used));
}
