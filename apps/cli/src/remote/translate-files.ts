import { createReadStream, existsSync, openAsBlob, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { IsoglotError, type Settings, toIsoglotError } from "@isoglot/model";
import { BackupRun } from "@isoglot/pipeline/backups/backup-run";
import { sidecarPath } from "@isoglot/pipeline/files/output-pattern";
import { type PlannedFile, type PlannedOutput, planRun } from "@isoglot/pipeline/files/plan";
import { reasonToPass } from "@isoglot/pipeline/files/read-input";
import { type FileResult, summariseRun } from "@isoglot/pipeline/files/results";
import type { LoadedConfig } from "@isoglot/pipeline/settings/load-config";
import { readBytes, readError, writeAtomically } from "@isoglot/platform/files";
import type { JobView } from "@isoglot/queue/jobs/view";
import pLimit from "p-limit";
import { interruptSignal } from "../interrupt.js";
import { ProgressDisplay } from "../terminal/progress.js";
import type { TranslateFlags } from "../translate/options.js";
import { exitCodeOfRun, reportRun } from "../translate/report-run.js";
import { type Client, connect } from "./client.js";
import { type RemoteOrder, remoteOrderOf } from "./order.js";
import { downloadOutput, runUpload } from "./upload.js";

const UPLOADS_AT_ONCE = 8;

interface Run {
  client: Client;
  order: RemoteOrder;
  settings: Settings;
  /** The service cannot see what is here, so whatever a result replaces is backed up: it may hold a person's work. */
  backups: BackupRun;
  display: ProgressDisplay;
}

/** As in a local run, what is not translated is copied across, so that the output tree stays usable. */
async function copyAcross({ input, walked }: PlannedFile, path: string): Promise<boolean> {
  if (!walked || dirname(path) === dirname(input) || existsSync(path)) return false;
  await writeAtomically(path, createReadStream(input));
  return true;
}

async function reasonToKeep({ settings }: Run, file: PlannedFile): Promise<string | undefined> {
  if (!file.walked) return undefined;
  return reasonToPass(file, { bytes: await readBytes(file.input), name: basename(file.input) }, settings);
}

/** Nothing records whose an earlier copy is, so it gives way to a source that has changed since it was written. */
async function passOver(
  run: Run,
  file: PlannedFile,
  { to, path }: PlannedOutput,
  reason: string,
): Promise<FileResult> {
  const { input } = file;
  if (await copyAcross(file, path)) return { input, to, reason, output: path, status: "copied" };
  if (dirname(path) === dirname(input) || statSync(input).mtimeMs <= statSync(path).mtimeMs)
    return { input, to, reason, status: "skipped" };
  await run.backups.replace(path, await readBytes(input));
  return { input, to, reason, output: path, status: "copied" };
}

async function fetchOutput(
  run: Run,
  file: PlannedFile,
  job: JobView,
  to: string,
  path: string,
): Promise<FileResult> {
  const { input } = file;
  const {
    status,
    report,
    error,
    sidecars: endings = [],
  } = job.outputs.find((output) => output.to === to) ?? {};
  if (status !== "translated" && status !== "partial") {
    await copyAcross(file, path);
    return {
      input,
      to,
      status: "failed",
      error: error ?? { code: "cancelled", message: "The job was cancelled." },
    };
  }
  await run.backups.replace(path, await downloadOutput(run.client, job.id, to));
  const sidecars: string[] = [];
  for (const ending of endings) {
    const sidecar = sidecarPath(path, basename(ending));
    await run.backups.replace(sidecar, await downloadOutput(run.client, job.id, to, ending));
    sidecars.push(sidecar);
  }
  return { input, to, status, report, output: path, sidecars: sidecars.length > 0 ? sidecars : undefined };
}

async function translateFile(run: Run, file: PlannedFile): Promise<FileResult[]> {
  const { input, outputs } = file;
  try {
    const reason = await reasonToKeep(run, file);
    if (reason) return await Promise.all(outputs.map((output) => passOver(run, file, output, reason)));
    const content = await openAsBlob(input).catch((error: unknown) =>
      Promise.reject(readError(input, error)),
    );
    const order = { ...run.order, to: outputs.map(({ to }) => to) };
    const job = await runUpload(run.client, { name: basename(input), content }, order, (now) => {
      for (const { to, progress } of now.outputs)
        if (progress) run.display.update({ ...progress, input, to });
    });
    return await Promise.all(outputs.map(({ to, path }) => fetchOutput(run, file, job, to, path)));
  } catch (thrown) {
    const { code, message } = toIsoglotError(thrown);
    if (!["limit-exceeded", "file-unreadable", "write-failed"].includes(code)) throw thrown;
    await Promise.allSettled(outputs.map(({ path }) => copyAcross(file, path)));
    return outputs.map(({ to }) => ({ input, to, status: "failed", error: { code, message } }));
  }
}

/** Has a service translate files, folders and globs, and writes the results where a local run would. */
export async function translateFilesRemotely(
  inputs: string[],
  config: LoadedConfig,
  flags: TranslateFlags,
): Promise<number> {
  const { settings } = config;
  const order = await remoteOrderOf(config);
  const plan = await planRun({ inputs, targets: order.to, settings, out: flags.out, readOnly: true });
  const inPlace = plan.files.find(({ input, outputs }) => outputs.some(({ path }) => path === input));
  if (inPlace)
    throw new IsoglotError("usage", `With --remote, ${inPlace.input} is not filled in place. Name an --out.`);

  const client = connect(settings, interruptSignal());
  const run = {
    client,
    order,
    settings,
    backups: new BackupRun("output", settings.backup_ttl_days),
    display: new ProgressDisplay(),
  };
  const results = [...plan.settled];
  const total = plan.files.reduce((sum, { outputs }) => sum + outputs.length, results.length);
  const limit = pLimit(UPLOADS_AT_ONCE);
  try {
    const work = async (file: PlannedFile) => {
      for (const result of await translateFile(run, file))
        run.display.finishFile(result, results.push(result), total);
    };
    await Promise.all(plan.files.map((file) => limit(work, file)));
  } finally {
    limit.clearQueue();
    run.display.stop();
    await run.backups.close();
  }
  const result = summariseRun(results, run.backups.isUsed ? run.backups.id : undefined);
  await reportRun(result, flags);
  return exitCodeOfRun(
    result,
    plan.files.every(({ walked }) => !walked),
    flags,
  );
}
