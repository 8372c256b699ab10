import { existsSync } from "node:fs";
import { IsoglotError, resolveTargets, type Settings } from "@isoglot/model";
import { sourceLanguageOf, withSession } from "@isoglot/pipeline";
import {
  addStubs,
  checkAgainstGlossary,
  coverageOf,
  languagesOf,
  USUAL_GLOSSARIES,
  writeReviewTable,
  writeStarter,
} from "@isoglot/tools/glossary";
import { SEVERITIES, type Severity } from "@isoglot/tools/quality";
import { readGlossary } from "@isoglot/translator/glossary";
import { type Command, Option } from "commander";
import { EXIT } from "../exit-codes.js";
import { interruptSignal } from "../interrupt.js";
import { addSettingFlags, configOf } from "../setting-flags.js";
import { describeWarnings } from "../terminal/describe-report.js";
import { counted, print, printJson, tell } from "../terminal/print.js";
import { formatTable } from "../terminal/table.js";
import { optionalTarget } from "../tools/arguments.js";
import {
  addGateFlags,
  describeFinding,
  describePlace,
  type GateFlags,
  isReadingSetting,
  listOf,
  reportFindings,
} from "../tools/report-findings.js";
import { writeOut } from "../tools/write-out.js";

interface Flags {
  severity: readonly Severity[];
  dryRun?: boolean;
  json?: boolean;
  out?: string;
}

const LISTED_TERMS = 5;

function findGlossary({ glossary }: Settings): string {
  const path = glossary ?? USUAL_GLOSSARIES.find((name) => existsSync(name));
  if (path) return path;
  throw new IsoglotError(
    "usage",
    "There is no glossary here. Name one with --glossary, or run `isoglot glossary init`.",
  );
}

async function search(inputs: string[], flags: Flags, command: Command, fix: boolean) {
  const { settings, origins } = await configOf(command);
  const request = {
    glossary: findGlossary(settings),
    inputs,
    // A project's list of targets does not say which a file is in.
    language: origins.to === "flags" ? optionalTarget(settings) : undefined,
    severities: flags.severity,
    fix,
    signal: interruptSignal(),
  };
  return withSession({ settings, dryRun: flags.dryRun }, (session) => checkAgainstGlossary(session, request));
}

async function init(given: string | undefined, _flags: Flags, command: Command): Promise<void> {
  const { settings } = await configOf(command);
  const path =
    given ?? settings.glossary ?? USUAL_GLOSSARIES.find((name) => existsSync(name)) ?? "glossary.yaml";
  await writeStarter(path, resolveTargets(settings.to));
  print(path);
  if (!settings.glossary)
    tell(`To translate with it too, pass --glossary ${path}, or set glossary in isoglot.toml.`);
}

async function check(inputs: string[], flags: Flags & GateFlags, command: Command): Promise<void> {
  const { fixed: _, ...result } = await search(inputs, flags, command, false);
  reportFindings(result, counted(result.files, "file"), flags);
}

async function fix(inputs: string[], flags: Flags, command: Command): Promise<void> {
  const result = await search(inputs, flags, command, true);
  const { fixed, findings, warnings, backupRun } = result;
  if (findings.length > 0) process.exitCode = EXIT.partial;
  if (flags.json) return printJson({ status: findings.length > 0 ? "partial" : "complete", ...result });
  for (const each of fixed) print(`${describePlace(each)}: ${each.found} → ${each.replacement}`);
  const undo = backupRun ? ` \`isoglot backups restore ${backupRun}\` undoes it.` : "";
  tell(`${flags.dryRun ? "Would replace" : "Replaced"} ${counted(fixed.length, "variant")}.${undo}`);
  if (findings.length > 0) tell("These are left to fix by hand:");
  for (const line of [...findings.map(describeFinding), ...describeWarnings(warnings, false)]) tell(line);
}

async function openGlossary(command: Command) {
  const { settings } = await configOf(command);
  const path = findGlossary(settings);
  const terms = await readGlossary(path);
  return {
    path,
    terms,
    languages: languagesOf(terms, resolveTargets(settings.to), sourceLanguageOf(settings)),
  };
}

async function sync({ dryRun = false, json }: Flags, command: Command): Promise<void> {
  const { path, terms, languages } = await openGlossary(command);
  if (languages.length === 0) throw new IsoglotError("usage", "Name the languages, as in --to de,fr.");
  const coverage = languages.map((language) => coverageOf(terms, language));
  const stubs = await addStubs(path, terms, coverage, dryRun);
  if (json) return printJson({ glossary: path, coverage, stubs });
  const rows = coverage.map(({ language, translated, total, missing }) => [
    language,
    `${translated} of ${total}`,
    `${total > 0 ? Math.floor((100 * translated) / total) : 100}%`,
    missing.slice(0, LISTED_TERMS).join(", ") + (missing.length > LISTED_TERMS ? ", …" : ""),
  ]);
  print(formatTable([["language", "translated", "share", "missing"], ...rows]));
  const isLacking = stubs === 0 && coverage.some(({ missing }) => missing.length > 0);
  const why = isLacking ? " They are there already, or it has no place for them: see docs/tools.md." : "";
  tell(`${dryRun ? "Would add" : "Added"} ${counted(stubs, "stub")} to ${path}.${why}`);
}

async function review({ out }: Flags, command: Command): Promise<void> {
  const { terms, languages } = await openGlossary(command);
  await writeOut(writeReviewTable(terms, languages), out, (await configOf(command)).settings);
}

function severityOption(help: string, usual: readonly Severity[]): Option {
  return new Option("--severity <list>", help).default(usual, usual.join()).argParser(listOf(SEVERITIES));
}

export function define(command: Command): void {
  const add = (name: string, description: string, wanted: (key: string) => boolean) =>
    addSettingFlags(command.command(name).description(description), wanted);
  const isLanguageSetting = (key: string) => ["glossary", "from", "to"].includes(key);
  add("init", "Write a glossary to start from", (key) => key === "to")
    .argument("[file]", "In YAML, JSON or CSV; glossary.yaml by default")
    .action(init);
  addGateFlags(add("check", "Report the variants that the glossary forbids", isReadingSetting))
    .argument("<input...>", "Files, folders or globs")
    .addOption(severityOption("Report only these severities", SEVERITIES))
    .action(check);
  add("fix", "Replace forbidden variants in place, after making a backup", isReadingSetting)
    .argument("<input...>", "Files, folders or globs")
    .addOption(severityOption("Replace the variants of these severities", ["auto-fix"]))
    .option("--dry-run", "List the replacements, and write nothing")
    .option("--json", "Print JSON")
    .action(fix);
  add("sync", "Report each language's coverage, and add stubs for what is missing", isLanguageSetting)
    .option("--dry-run", "Report, and write nothing")
    .option("--json", "Print JSON")
    .action(sync);
  add("review", "Write the glossary as a Markdown table", isLanguageSetting)
    .option("-o, --out <file>", "Standard output by default")
    .action(review);
}
