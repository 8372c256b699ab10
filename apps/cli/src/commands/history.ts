import { describeCost, IsoglotError } from "@isoglot/model";
import type { HistoryEntry } from "@isoglot/project/history";
import { localHistory } from "@isoglot/project/history";
import { localTime, pairOf } from "@isoglot/tools/reports";
import type { Command } from "commander";
import { addSettingFlags, configOf } from "../setting-flags.js";
import { describeEngine } from "../terminal/describe-report.js";
import { print, printJson, tell } from "../terminal/print.js";
import { formatTable } from "../terminal/table.js";

interface Flags {
  limit?: string;
  search?: string;
  json?: boolean;
}

const SHOWN_CHARACTERS = 40;

/** The start of a text, or the end of a path. */
function shorten(text: string, type: HistoryEntry["type"]): string {
  const characters = [...text.replace(/\s+/g, " ")];
  if (characters.length <= SHOWN_CHARACTERS) return characters.join("");
  return type === "text"
    ? `${characters.slice(0, SHOWN_CHARACTERS - 1).join("")}…`
    : `…${characters.slice(1 - SHOWN_CHARACTERS).join("")}`;
}

async function list({ limit, search = "", json }: Flags, command: Command): Promise<void> {
  if (limit !== undefined && !/^[1-9]\d*$/.test(limit))
    throw new IsoglotError("usage", "--limit takes a whole number from 1.");
  const { history_limit: kept } = (await configOf(command)).settings;
  const mentions = ({ source, result }: HistoryEntry) =>
    `${source}\n${result}`.toLowerCase().includes(search.toLowerCase());
  const entries = (await localHistory(kept).list())
    .filter(mentions)
    .slice(0, limit ? Number(limit) : undefined);
  if (kept === 0) tell("Recording is switched off: history_limit is 0.");
  if (json) return printJson(entries);
  if (entries.length === 0) return tell(search ? `No run mentions "${search}".` : "No runs are recorded.");
  const hasCosts = entries.some(({ usage }) => usage.cost !== undefined);
  const rows = entries.map((entry) => [
    localTime(entry.time),
    pairOf(entry),
    entry.status === "partial" ? `${entry.type}, partial` : entry.type,
    describeEngine(entry),
    entry.usage.inputTokens + entry.usage.outputTokens,
    ...(hasCosts ? [entry.usage.cost === undefined ? "" : describeCost(entry.usage.cost)] : []),
    shorten(entry.source, entry.type),
    shorten(entry.result, entry.type),
  ]);
  print(
    formatTable([
      ["time", "languages", "type", "model", "tokens", ...(hasCosts ? ["cost"] : []), "source", "result"],
      ...rows,
    ]),
  );
}

async function clear(): Promise<void> {
  await localHistory(0).clear();
  tell("The history is cleared.");
}

export function define(command: Command): void {
  const listing = command
    .command("list", { isDefault: true })
    .description("List past runs, newest first")
    .option("-n, --limit <n>", "Only the latest runs")
    .option("--search <text>", "Only runs whose source or result holds this")
    .option("--json", "Print JSON");
  addSettingFlags(listing, () => false).action(list);
  command.command("clear").description("Forget every run").action(clear);
}
