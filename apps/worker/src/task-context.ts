import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { type Content, IsoglotError, toIsoglotError } from "@isoglot/model";
import type { Source } from "@isoglot/pipeline/formats/detect";
import { formatOfName } from "@isoglot/pipeline/formats/table";
import type { Session } from "@isoglot/pipeline/session";
import type { Stages } from "@isoglot/pipeline/stages/stages";
import { scratchFileAt } from "@isoglot/platform/content";
import { withScratchFolder } from "@isoglot/platform/files";
import type { Failure, Job } from "@isoglot/queue/jobs/schema";
import { type Attachments, STORED } from "@isoglot/queue/jobs/stored-files";
import { withOrderSession } from "@isoglot/queue/order-session";
import type { Service } from "@isoglot/queue/service";
import { readStored, readStoredJson } from "@isoglot/queue/storage/file-store";

export interface TaskContext {
  service: Service;
  stages: Stages;
  /** Aborts when the task must be given up: the worker is stopping, or another has taken it over. */
  signal: AbortSignal;
}

/** A fault of the service rather than of the file. The task is tried again. */
class Outage extends Error {}

/** Whatever goes wrong in the storage is an outage. */
export function fromStorage<Result>(work: Promise<Result>): Promise<Result> {
  return work.catch((cause: unknown) => {
    throw new Outage(toIsoglotError(cause).message, { cause });
  });
}

/** A fault as part of a job's result. What is no fault of the job is thrown on. */
export function failureOf(thrown: unknown, signal: AbortSignal): Failure {
  if (thrown instanceof Outage || signal.aborted) throw thrown;
  const { code, message } = toIsoglotError(thrown);
  return { code, message };
}

const gone = () =>
  new IsoglotError(
    "file-not-found",
    "The upload is not in this worker's storage. Every process needs the same one.",
  );

async function readJobFile({ service }: TaskContext, key: string): Promise<Buffer> {
  const bytes = await fromStorage(readStored(service.store, key));
  if (!bytes) throw gone();
  return bytes;
}

/** Lends one of a job's uploads. A recording goes to a scratch folder, and not into memory. */
export async function withJobSource<Result>(
  context: TaskContext,
  { spec }: Job,
  file: number,
  use: (source: Source<Content>) => Promise<Result>,
): Promise<Result> {
  const key = STORED.source(spec.id, file);
  const name = spec.files[file]?.name.split("/").at(-1) ?? "";
  if (!formatOfName(name)?.onDisk) return use({ bytes: await readJobFile(context, key), name });
  return withScratchFolder(async (folder) => {
    const path = join(folder, "source");
    const upload = await fromStorage(context.service.store.open(key));
    if (!upload) throw gone();
    await fromStorage(writeFile(path, upload));
    return use({ bytes: await scratchFileAt(path), name });
  });
}

export async function readJobJson<Value>(context: TaskContext, key: string): Promise<Value> {
  return JSON.parse((await readJobFile(context, key)).toString());
}

export function readJobJsonIfAny<Value>({ service }: TaskContext, key: string): Promise<Value | undefined> {
  return fromStorage(readStoredJson<Value>(service.store, key));
}

export async function withJobSession<Result>(
  context: TaskContext,
  { spec }: Job,
  use: (session: Session) => Promise<Result>,
): Promise<Result> {
  const attachments = spec.hasAttachments
    ? await readJobJson<Attachments>(context, STORED.attachments(spec.id))
    : undefined;
  return withOrderSession(
    context.service,
    { order: spec, attachments, owner: spec.owner, stages: context.stages },
    use,
  );
}
