import { localHistory } from "@isoglot/project/history";
import { type Statistics, statisticsOf } from "@isoglot/tools/reports";
import type { Command } from "commander";
import { interruptSignal } from "../interrupt.js";
import { addSettingFlags, configOf } from "../setting-flags.js";
import { counted, tell } from "../terminal/print.js";
import { isLlmSetting } from "./arguments.js";

export function addStatisticsFlags(command: Command): Command {
  command.option("--label", "Have the LLM give a category and keywords to the runs that lack them");
  return addSettingFlags(command, isLlmSetting);
}

export async function readStatistics(command: Command): Promise<Statistics> {
  const { settings } = await configOf(command);
  const history = localHistory(settings.history_limit);
  if (command.opts().label) {
    const { labelHistory } = await import("@isoglot/tools/reports");
    return statisticsOf(await labelHistory(history, { settings, signal: interruptSignal() }));
  }
  const statistics = statisticsOf(await history.list());
  const { unlabelled } = statistics.totals;
  if (unlabelled > 0)
    tell(`--label has an LLM give categories and keywords to ${counted(unlabelled, "run")}.`);
  return statistics;
}
