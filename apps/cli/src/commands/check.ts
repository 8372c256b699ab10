import { withSession } from "@isoglot/pipeline";
import { checkTranslation, RULES, type Rule } from "@isoglot/tools/quality";
import { type Command, InvalidArgumentError, Option } from "commander";
import { interruptSignal } from "../interrupt.js";
import { addSettingFlags, configOf } from "../setting-flags.js";
import { counted } from "../terminal/print.js";
import { ProgressDisplay } from "../terminal/progress.js";
import { isLlmSetting, optionalTarget } from "../tools/arguments.js";
import {
  addGateFlags,
  type GateFlags,
  isReadingSetting,
  listOf,
  reportFindings,
} from "../tools/report-findings.js";

interface Flags extends GateFlags {
  ignore?: Rule[];
  judge?: boolean;
  minScore: number;
  warnScore: number;
  backTranslate?: boolean;
  minSimilarity: number;
}

async function check(source: string, translation: string | undefined, flags: Flags, command: Command) {
  const { settings, origins } = await configOf(command);
  const display = new ProgressDisplay();
  const request = {
    source,
    translation: translation ?? source,
    // A project's list of targets does not say which this file is in.
    to: origins.to === "flags" ? optionalTarget(settings) : undefined,
    judge: flags.judge ? { least: flags.minScore, good: flags.warnScore } : undefined,
    leastSimilarity: flags.backTranslate ? flags.minSimilarity : undefined,
    signal: interruptSignal(),
    onProgress: display.update,
  };
  // What steered the translation has no part in translating it back.
  const plain = { ...settings, style: undefined, slang: false, instructions: undefined, detect_terms: false };
  const result = await withSession({ settings: plain, onNotice: display.tell }, (session) =>
    checkTranslation(session, request),
  ).finally(() => display.stop());
  const { segments, from = "auto", to, score, similarity } = result;
  const scope = [
    `${counted(segments, "segment")}, ${from} → ${to}`,
    score !== undefined && `mean score ${score} of 5`,
    similarity !== undefined && `mean similarity ${similarity}`,
  ];
  const findings = result.findings.filter(({ rule }) => !flags.ignore?.includes(rule));
  reportFindings({ ...result, findings }, scope.filter(Boolean).join(", "), flags);
}

function threshold(flags: string, help: string, [least, usual, most]: [number, number, number]): Option {
  return new Option(flags, help).default(usual).argParser((given) => {
    if (given.trim() && Number(given) >= least && Number(given) <= most) return Number(given);
    throw new InvalidArgumentError(`It takes a number from ${least} to ${most}.`);
  });
}

export function define(command: Command): void {
  command
    .argument("<source>", "The source file, or a PO or XLIFF file alone")
    .argument("[translation]", "Its translation")
    .option("--ignore <rules>", "Leave out the findings of these rules", listOf(Object.keys(RULES)))
    .option("--judge", "Have the LLM score each segment from 1 to 5")
    .addOption(threshold("--min-score <n>", "A lower score blocks", [1, 3, 5]).implies({ judge: true }))
    .addOption(threshold("--warn-score <n>", "A lower score warns", [1, 4, 5]).implies({ judge: true }))
    .option("--back-translate", "Translate the translation back, and compare that with the source")
    .addOption(
      threshold("--min-similarity <n>", "A less similar round trip warns", [0, 0.3, 1]).implies({
        backTranslate: true,
      }),
    );
  const isWanted = (key: string) => isReadingSetting(key) || isLlmSetting(key) || key === "memory";
  addSettingFlags(addGateFlags(command), isWanted).action(check);
}
