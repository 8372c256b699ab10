import type { ScheduleView } from "@isoglot/api/routes";
import type { JobBrief } from "@isoglot/queue/jobs";
import type { Run } from "@isoglot/queue/schedules";
import type { Command } from "commander";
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
import { print, printJson, tell } from "../terminal/print.js";
import { formatTable } from "../terminal/table.js";

const schedulePath = (id: string) => `/v1/schedules/${encodeURIComponent(id)}`;

function printSchedules(schedules: readonly ScheduleView[]): void {
  const rows = schedules.map(({ id, name, cron, timeZone, path, to, paused, nextRun, lastRun }) => [
    id,
    `${cron} (${timeZone})`,
    paused ? "paused" : shortTime(nextRun),
    lastRun?.status ?? "-",
    to.join(","),
    name ? `${name}: ${path}` : path,
  ]);
  print(formatTable([["schedule", "when", "next", "last", "to", "folder"], ...rows]));
}

async function list(flags: JsonFlag, command: Command): Promise<void> {
  const reply = await (await clientOf(command)).json<{ schedules: ScheduleView[] }>("GET", "/v1/schedules");
  if (flags.json) printJson(reply);
  else if (reply.schedules.length === 0) tell("There are no schedules.");
  else printSchedules(reply.schedules);
}

interface CreateFlags extends FolderFlags {
  cron: string;
  timeZone?: string;
  name?: string;
}

async function create(path: string, flags: CreateFlags, command: Command): Promise<void> {
  const { cron, name, timeZone = new Intl.DateTimeFormat().resolvedOptions().timeZone } = flags;
  const body = { cron, timeZone, name, ...(await folderOrderOf(path, flags, command)) };
  const schedule = await (await clientOf(command)).json<ScheduleView>("POST", "/v1/schedules", body);
  if (flags.json) return printJson(schedule);
  print(schedule.id);
  tell(`It first runs at ${shortTime(schedule.nextRun)}.`);
}

async function listRuns(id: string, flags: JsonFlag, command: Command): Promise<void> {
  const reply = await (await clientOf(command)).json<{ runs: Run[] }>("GET", `${schedulePath(id)}/runs`);
  if (flags.json) return printJson(reply);
  if (reply.runs.length === 0) return tell("It has not run yet.");
  const rows = reply.runs.map(({ created, status, job, counts, error }) => [
    shortTime(created),
    status,
    job ?? "-",
    error?.message ?? describeCounts(counts),
  ]);
  print(formatTable([["time", "status", "job", "files"], ...rows]));
}

export function define(schedules: Command): void {
  remoteCommand(schedules, "list", "List schedules", true).action(list);
  folderCommand(schedules, "create", "Translate what is new or changed in a folder, at set times")
    .requiredOption("--cron <expression>", 'When: "0 2 * * *" is every night at two')
    .option("--time-zone <zone>", "Such as Europe/Berlin; this machine's by default")
    .option("--name <name>", "A name to know it by")
    .action(create);
  for (const [name, description] of Object.entries({
    pause: "Stop a schedule firing",
    resume: "Let it fire again",
  })) {
    remoteCommand(schedules, `${name} <id>`, description).action(
      async (id: string, flags: JsonFlag, command: Command) => {
        const schedule = await (await clientOf(command)).json<ScheduleView>(
          "POST",
          `${schedulePath(id)}/${name}`,
        );
        if (flags.json) printJson(schedule);
        else printSchedules([schedule]);
      },
    );
  }
  remoteCommand(schedules, "run <id>", "Run a schedule now, and print its job's id").action(
    async (id: string, flags: JsonFlag, command: Command) => {
      const job = await (await clientOf(command)).json<JobBrief>("POST", `${schedulePath(id)}/run`);
      if (flags.json) printJson(job);
      else print(job.id);
    },
  );
  remoteCommand(schedules, "runs <id>", "A schedule's past runs").action(listRuns);
  remoteCommand(schedules, "delete <id>", "Delete a schedule; its outputs stay").action(
    async (id: string, flags: JsonFlag, command: Command) => {
      await (await clientOf(command)).send("DELETE", schedulePath(id));
      if (flags.json) printJson({ id, deleted: true });
      else tell("Deleted.");
    },
  );
}
