import { IsoglotError } from "@isoglot/model";
import { KEYS } from "../redis/keys.js";
import type { Service } from "../service.js";
import { addToSpent } from "../shared/usage.js";
import { amender, asProposed, type Change, changesAnything } from "./amendments.js";
import { enqueueJob, markUnfinished, requireRoom } from "./lifecycle.js";
import {
  changeJob,
  keyOfOutput,
  type RedisCommand,
  readOutputs,
  setAmendment,
  setProgress,
  setRedone,
  setState,
} from "./records.js";
import { FOLDER, JOB_STATUSES, type Job, type Output, outputKey, UNFINISHED } from "./schema.js";
import { summarise } from "./summary.js";

export interface Retry {
  /** Places in the job's files. By default, those that did not come out whole; of a job that is done, all. */
  files?: readonly number[];
  change?: Change;
}

interface RetryPlan {
  commands: RedisCommand[];
  /** The job as it is to be run, and which of its files. */
  job: Job;
  files?: Set<number>;
}

function checkRetry({ spec, status }: Job, { files, change = {} }: Retry): void {
  if (spec.schedule)
    throw new IsoglotError("conflict", "Run the schedule instead, so that its runs do not overlap.");
  if (UNFINISHED.includes(status)) throw new IsoglotError("conflict", "The job has not ended yet.");
  if (status === "done" && !files && !changesAnything(change))
    throw new IsoglotError(
      "conflict",
      "Only a failed, partial or cancelled job can be tried again as it is.",
    );
  if (spec.folder && (files || change.replacement))
    throw new IsoglotError("usage", "A folder is tried again as a whole. Mend its files on the server.");
  if (files?.length === 0) throw new IsoglotError("usage", "Name at least one file to try again.");
  const unknown = files?.find((file) => !spec.files[file]);
  if (unknown !== undefined) throw new IsoglotError("not-found", `The job has no file ${unknown}.`);
  if (change.replacement && (files ?? spec.files).length !== 1)
    throw new IsoglotError("usage", "Name the one file that the new one replaces.");
}

/** A folder is surveyed afresh, and the list of outputs beside it tells what is still to do. */
async function planFolder(service: Service, job: Job, { change = {} }: Retry): Promise<RetryPlan> {
  const { id } = job.spec;
  const commands: RedisCommand[] = [["DEL", KEYS.outputs(id)]];
  if (changesAnything(change))
    commands.push(setAmendment(id, "amended", FOLDER, await amender(service, job, change)()));
  return { commands, job };
}

async function planUploads(
  service: Service,
  job: Job,
  { files: named, change = {} }: Retry,
  outputs: readonly Output[],
): Promise<RetryPlan> {
  const { id, to: languages } = job.spec;
  const recorded = new Map(outputs.map((output) => [keyOfOutput(output), output]));
  const amend = changesAnything(change) ? amender(service, job, change) : undefined;
  const proposed = { ...job.proposed };
  const [commands, files]: [RedisCommand[], Set<number>] = [[], new Set()];
  for (const file of job.spec.files.keys()) {
    const keys = languages.map((to) => outputKey(file, to));
    const short = keys.filter((key) => recorded.get(key)?.status !== "translated");
    const isChosen = named?.includes(file) ?? (short.length > 0 || file in proposed || job.status === "done");
    if (isChosen && amend) proposed[file] = await amend(file);
    // What a cancelled try left undone is done too, or the job could never be whole.
    if (keys.some((key) => !recorded.has(key))) files.add(file);
    if (!isChosen) {
      delete proposed[file];
      if (file in job.proposed) commands.push(setAmendment(id, "proposed", file, undefined));
      continue;
    }
    files.add(file);
    commands.push(setAmendment(id, "proposed", file, proposed[file]));
    for (const key of proposed[file] || short.length === 0 ? keys : short) {
      const hasResult = recorded.get(key)?.rendering !== undefined;
      commands.push(hasResult ? setRedone(id, key, job.attempt + 1) : ["HDEL", KEYS.outputs(id), key]);
    }
  }
  return { commands, files, job: asProposed({ ...job, proposed }) };
}

/** Runs files again, into the same job. A result that there is stands until a worker has a better one. */
export async function retryJob(service: Service, job: Job, retry: Retry = {}): Promise<void> {
  checkRetry(job, retry);
  await requireRoom(service);
  const { id, folder } = job.spec;
  const outputs = await readOutputs(service.redis, id);
  const plan = await (folder ? planFolder(service, job, retry) : planUploads(service, job, retry, outputs));
  const attempt = job.attempt + 1;
  const cleared = { started: undefined, finished: undefined, expires: undefined, restored: undefined };
  const faults = { error: undefined, storageFault: undefined };
  const commands = [
    ...setState(id, { status: "queued", attempt, summary: undefined, ...cleared, ...faults }),
    // An earlier release kept a job's cost only in its reports, which are about to be replaced.
    ...(job.spent ? [] : addToSpent(id, summarise(job, outputs).usage)),
    ...plan.commands,
    ...Object.keys(job.progress).map((key) => setProgress(id, key, undefined)),
    ...markUnfinished(id),
  ];
  const guard = {
    attempt: [job.attempt],
    status: JOB_STATUSES.filter((status) => !UNFINISHED.includes(status)),
  };
  if (!(await changeJob(service.redis, id, guard, commands)))
    throw new IsoglotError("conflict", "The job is being tried again already.");
  await enqueueJob(service, plan.job, attempt, plan.files);
}
