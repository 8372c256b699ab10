import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { describeCost, IsoglotError } from "@isoglot/model";
import { scratchFileAt } from "@isoglot/platform/content";
import { withScratchFolder, writeAtomically } from "@isoglot/platform/files";
import type { UsageTotals } from "@isoglot/queue";
import type { JobBrief, JobView, Restoration } from "@isoglot/queue/jobs";
import type { Command } from "commander";
import contentDisposition from "content-disposition";
import { EXIT } from "../exit-codes.js";
import { type Client, jobPath } from "../remote/client.js";
import {
  clientOf,
  describeCounts,
  type FolderFlags,
  folderCommand,
  folderOrderOf,
  type JsonFlag,
  remoteCommand,
  shortTime,
} from "../remote/commands.js";
import { configOf } from "../setting-flags.js";
import { describeWarnings } from "../terminal/describe-report.js";
import { counted, print, printJson, tell } from "../terminal/print.js";
import { ProgressDisplay } from "../terminal/progress.js";
import { formatTable } from "../terminal/table.js";
import { writeNamedFile } from "../tools/write-out.js";

function subjectOf({ folder, files }: JobBrief): string {
  return folder?.path ?? (files.length === 1 ? (files[0]?.name ?? "") : counted(files.length, "file"));
}

function statusOf({ status, progress, waiting }: JobBrief): string {
  const state = status === "running" ? `running ${Math.floor(progress * 100)}%` : status;
  return waiting ? `${state}, waiting (${waiting.reason})` : state;
}

async function list(flags: JsonFlag & { limit: string; before?: string }, command: Command): Promise<void> {
  const query = new URLSearchParams({
    limit: flags.limit,
    ...(flags.before ? { before: flags.before } : {}),
  });
  const page = await (await clientOf(command)).json<{ jobs: JobBrief[]; next?: string }>(
    "GET",
    `/v1/jobs?${query}`,
  );
  if (flags.json) return printJson(page);
  if (page.jobs.length === 0) return tell("There are no jobs.");
  const rows = page.jobs.map((job) => [
    job.id,
    shortTime(job.created),
    statusOf(job),
    job.to.join(","),
    subjectOf(job),
  ]);
  print(formatTable([["job", "created", "status", "to", "input"], ...rows]));
  if (page.next) tell(`For older jobs: --before ${page.next}`);
}

function show(job: JobView, flags: JsonFlag) {
  if (flags.json) return printJson(job);
  print(
    `${job.id}  ${statusOf(job)}  ${subjectOf(job)} → ${job.to.join(", ")}  ${describeCounts(job.counts)}`.trimEnd(),
  );
  if (job.error) print(`${job.error.message} [${job.error.code}]`);
  if (job.waiting) print(`Since ${shortTime(job.waiting.since)}: ${job.waiting.message}`);
  for (const { status, input, to, error, retryError, reason, report } of job.outputs) {
    const note = error?.message ?? retryError?.message ?? reason;
    print(`  ${status}: ${input}${to ? ` → ${to}` : ""}${note ? ` (${note})` : ""}`);
    for (const line of describeWarnings(report?.warnings ?? [], false)) print(`  ${line}`);
  }
  if (job.backupRun)
    tell(
      `To undo: isoglot jobs restore ${job.id}, or on the server: isoglot backups restore ${job.backupRun}`,
    );
}

async function watch(client: Client, id: string, flags: JsonFlag): Promise<void> {
  const display = new ProgressDisplay();
  const job = await client
    .follow(id, (now) =>
      display.update({
        stage: now.stage ?? "translate",
        done: now.progress,
        total: 1,
        input: subjectOf(now),
      }),
    )
    .finally(() => display.stop());
  show(job, flags);
  process.exitCode =
    job.status === "done" ? EXIT.complete : job.status === "partial" ? EXIT.partial : EXIT.failed;
}

async function download(
  id: string,
  flags: JsonFlag & { out?: string; zip?: boolean },
  command: Command,
): Promise<void> {
  const response = await (await clientOf(command)).send(
    "GET",
    `${jobPath(id)}/result${flags.zip ? "?zip=true" : ""}`,
  );
  const { filename = id } = contentDisposition.parse(
    response.headers.get("content-disposition") ?? "attachment",
  ).parameters;
  const path = flags.out ?? basename(filename);
  if (!flags.out && existsSync(path)) {
    await response.body?.cancel();
    throw new IsoglotError("usage", `${path} already exists. Name the place with --out.`);
  }
  const { settings } = await configOf(command);
  await withScratchFolder(async (folder) => {
    const fetched = join(folder, "result");
    await writeAtomically(fetched, response.body ?? "");
    await writeNamedFile(path, await scratchFileAt(fetched), settings);
  });
  const status = response.headers.get("isoglot-status");
  if (flags.json) printJson({ output: path, status });
  else print(path);
  if (status !== "partial") return;
  tell(`The result is partial. \`isoglot jobs show ${id}\` says what is missing.`);
  process.exitCode = EXIT.partial;
}

async function batch(path: string, flags: FolderFlags & { wait: boolean }, command: Command): Promise<void> {
  const client = await clientOf(command);
  const job = await client.json<JobBrief>("POST", "/v1/batches", await folderOrderOf(path, flags, command));
  if (flags.wait) await watch(client, job.id, flags);
  else if (flags.json) printJson(job);
  else print(job.id);
}

async function restore(id: string, flags: JsonFlag, command: Command): Promise<void> {
  const result = await (await clientOf(command)).json<Restoration>("POST", `${jobPath(id)}/restore`);
  if (result.failed.length > 0) process.exitCode = EXIT.partial;
  if (flags.json) return printJson(result);
  for (const { path, message } of result.failed) tell(`${path}: ${message}`);
  tell(`Restored ${counted(result.restored.length, "file")}; ${result.unchanged.length} needed nothing.`);
}

async function usage(flags: JsonFlag & { since?: string; until?: string }, command: Command): Promise<void> {
  const { since, until } = flags;
  const { timeZone } = new Intl.DateTimeFormat().resolvedOptions();
  const query = new URLSearchParams({ timeZone, ...(since && { from: since }), ...(until && { to: until }) });
  const totals = await (await clientOf(command)).json<UsageTotals>("GET", `/v1/usage?${query}`);
  if (flags.json) return printJson(totals);
  const rows = [...totals.days, { day: "total", ...totals.total }].map((spent) => [
    spent.day,
    spent.requests,
    spent.inputTokens,
    spent.outputTokens,
    spent.cost === undefined ? "-" : describeCost(spent.cost),
  ]);
  print(formatTable([["day", "requests", "tokens in", "tokens out", "cost"], ...rows]));
}

export function define(jobs: Command): void {
  remoteCommand(jobs, "list", "List jobs, newest first", true)
    .option("--limit <n>", "Jobs on a page", "50")
    .option("--before <id>", "Only those older than this job")
    .action(list);
  remoteCommand(jobs, "show <id>", "A job's status, outputs and warnings").action(
    async (id: string, flags: JsonFlag, command: Command) =>
      show(await (await clientOf(command)).json("GET", jobPath(id)), flags),
  );
  remoteCommand(jobs, "watch <id>", "Wait for a job to end, and exit as a translation would").action(
    async (id: string, flags: JsonFlag, command: Command) => watch(await clientOf(command), id, flags),
  );
  remoteCommand(jobs, "download <id>", "Fetch the translated file, or a zip of several")
    .option("-o, --out <file>", "Where to write it")
    .option("--zip", "A zip even of one file, with its subtitles")
    .action(download);
  folderCommand(jobs, "batch", "Translate a folder on the server")
    .option("--no-wait", "Print the job's id and return")
    .action(batch);
  for (const [name, description] of Object.entries({
    cancel: "Stop a job",
    retry: "Run again what did not come out whole",
  })) {
    remoteCommand(jobs, `${name} <id>`, description).action(
      async (id: string, flags: JsonFlag, command: Command) => {
        const job = await (await clientOf(command)).json<JobBrief>("POST", `${jobPath(id)}/${name}`);
        if (flags.json) printJson(job);
        else print(`${job.id}  ${job.status}`);
      },
    );
  }
  remoteCommand(jobs, "restore <id>", "Put back the files that a folder job replaced").action(restore);
  remoteCommand(jobs, "usage", "What was spent on each day")
    .option("--since <day>", "The first day, as 2031-04-09")
    .option("--until <day>", "The last day")
    .action(usage);
  remoteCommand(jobs, "delete <id>", "Stop a job, and remove it and its files")
    .option("--forget", "Also take its text out of the translation memory")
    .action(async (id: string, flags: JsonFlag & { forget?: boolean }, command: Command) => {
      await (await clientOf(command)).send("DELETE", jobPath(id) + (flags.forget ? "?forget=true" : ""));
      if (flags.json) printJson({ id, deleted: true });
      else tell("Deleted.");
    });
}
