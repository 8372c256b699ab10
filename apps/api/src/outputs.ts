import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { IsoglotError, resolveLanguage } from "@isoglot/model";
import type { Service } from "@isoglot/queue";
import {
  cancelJob,
  enqueueRender,
  type Job,
  type Output,
  type OutputName,
  outputKey,
  readOutput,
  readOwnJob,
  renderedFile,
  STORED,
  UNFINISHED,
} from "@isoglot/queue/jobs";

const POLL_MS = 50;
const RENDER_PATIENCE_MS = 120_000;

/** An output that has a file. */
export type ReadyOutput = Output & OutputName & { rendering: string };

/** The outputs of an upload that a query picks out: all of them, where it names nothing. */
export function chooseOutputs({ spec }: Job, query: Partial<OutputName>): OutputName[] {
  if (spec.folder)
    throw new IsoglotError("conflict", "The outputs of a folder batch are on the server, at their paths.");
  const to = query.to && resolveLanguage(query.to);
  const names = spec.files.flatMap((_, file) => spec.to.map((language) => ({ file, to: language })));
  const chosen = names.filter(
    (name) => (query.file ?? name.file) === name.file && (to || name.to) === name.to,
  );
  if (chosen.length === 0) throw new IsoglotError("not-found", "The job has no such file or language.");
  return chosen;
}

export function chooseOutput(job: Job, query: Partial<OutputName>): OutputName {
  const [name, ...more] = chooseOutputs(job, query);
  if (name && more.length === 0) return name;
  throw new IsoglotError("usage", "The job has several outputs. Name one with `file` and `to`.");
}

/** An output once it holds every edit that had been saved when the job was read. */
export async function readyOutput(
  service: Service,
  job: Job,
  name: OutputName,
  signal: AbortSignal,
): Promise<ReadyOutput> {
  const key = outputKey(name.file, name.to);
  const wanted = job.revisions[key] ?? 0;
  const deadline = Date.now() + RENDER_PATIENCE_MS;
  for (let asked = false; Date.now() < deadline; asked = true) {
    const output = await readOutput(service.redis, job.spec.id, key);
    if (!output?.rendering) {
      const why = output?.error?.message ?? job.error?.message ?? `the job is ${job.status}.`;
      throw new IsoglotError("conflict", `There is no result: ${why}`);
    }
    if ((output.revision ?? 0) >= wanted) {
      if (!output.editError) return { ...output, ...name, rendering: output.rendering };
      throw new IsoglotError(
        "conflict",
        `The edits cannot be written into the file: ${output.editError.message}`,
      );
    }
    if (!asked) await enqueueRender(service, job, name);
    await sleep(POLL_MS, undefined, { signal });
  }
  throw new IsoglotError(
    "unavailable",
    "The edits are saved, but no worker has rendered them yet. Try again shortly.",
  );
}

export async function openStored({ store }: Service, key: string): Promise<Readable> {
  const stream = await store.open(key);
  if (!stream) throw new IsoglotError("not-found", "The file is no longer in the storage.");
  return stream;
}

export function openOutput(
  service: Service,
  { spec }: Job,
  output: ReadyOutput,
  sidecar?: number,
): Promise<Readable> {
  const rendering = STORED.rendering(spec.id, output.file, output.to, output.rendering);
  return openStored(service, renderedFile(rendering, sidecar));
}

/** For the calls that answer only when the work is done. Nobody holds a connection open through an outage. */
export async function waitForJob(
  service: Service,
  job: Pick<Job["spec"], "id" | "owner">,
  signal: AbortSignal,
): Promise<Job> {
  for (let delay = 10; ; delay = Math.min(delay * 1.5, 500)) {
    const current = await readOwnJob(service.redis, job.owner, job.id);
    if (!UNFINISHED.includes(current.status)) return current;
    if (current.waiting) {
      const { reason, message } = current.waiting;
      await cancelJob(service, current);
      throw new IsoglotError(reason === "provider-down" ? "provider-failed" : reason, message);
    }
    await sleep(delay, undefined, { signal });
  }
}
