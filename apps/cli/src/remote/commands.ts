import type { Command } from "commander";
import { interruptSignal } from "../interrupt.js";
import { addSettingFlags, configOf } from "../setting-flags.js";
import { type Client, connect } from "./client.js";
import { isOrderSetting, remoteOrderOf } from "./order.js";

export interface JsonFlag {
  json?: boolean;
}

export interface FolderFlags extends JsonFlag {
  out?: string;
  overwrite?: boolean;
  webhook?: string;
}

/** A subcommand that calls a service. */
export function remoteCommand(
  parent: Command,
  usage: string,
  description: string,
  isDefault = false,
): Command {
  const command = parent
    .command(usage, { isDefault })
    .description(description)
    .option("--json", "Print JSON");
  return addSettingFlags(command, (key) => key === "remote");
}

/** A subcommand that orders the translation of a folder on the server. */
export function folderCommand(parent: Command, name: string, description: string): Command {
  const command = parent
    .command(name)
    .description(description)
    .argument("<path>", "A folder on the server, inside its roots")
    .option("-o, --out <path>", "A folder on the server, or a pattern with {locale} {dir} {name} {ext}")
    .option("--overwrite", "Translate in place, after making backups")
    .option("--webhook <url>", "Told when a job ends")
    .option("--json", "Print JSON");
  return addSettingFlags(command, isOrderSetting);
}

export async function clientOf(command: Command): Promise<Client> {
  return connect((await configOf(command)).settings, interruptSignal());
}

export async function folderOrderOf(
  path: string,
  { out, overwrite, webhook }: FolderFlags,
  command: Command,
) {
  return { path, out, overwrite, webhook, ...(await remoteOrderOf(await configOf(command))) };
}

/** "2031-04-09 14:05", on this machine's clock. */
export function shortTime(time: string | undefined): string {
  return time ? new Date(time).toLocaleString("sv", { dateStyle: "short", timeStyle: "short" }) : "-";
}

/** "3 translated, 1 failed" */
export function describeCounts(counts: Record<string, number> = {}): string {
  return Object.entries(counts)
    .map(([status, count]) => `${count} ${status}`)
    .join(", ");
}
