import type { Warning } from "@isoglot/model";
import { type Finding, SEVERITIES, toSarif } from "@isoglot/tools/quality";
import { type Command, InvalidArgumentError, Option } from "commander";
import { EXIT } from "../exit-codes.js";
import { describeWarnings } from "../terminal/describe-report.js";
import { counted, print, printJson, tell } from "../terminal/print.js";

export interface GateFlags {
  format: "text" | "json" | "sarif";
  strict?: boolean;
}

export function addGateFlags(command: Command): Command {
  return command
    .addOption(
      new Option("--format <format>", "How to print").choices(["text", "json", "sarif"]).default("text"),
    )
    .addOption(new Option("--json", "The same as --format json").implies({ format: "json" }))
    .option("--strict", "Exit 1 for any finding, not only for one that blocks");
}

/** Reads a flag's value as a list of some of these names. */
export function listOf(names: readonly string[]): (list: string) => readonly string[] {
  return (list) => {
    const given = list.split(",").map((name) => name.trim());
    if (given.every((name) => names.includes(name))) return given;
    throw new InvalidArgumentError(`Choose from ${names.join(", ")}.`);
  };
}

/** "docs/a.md:3:7", which editors and terminals follow, and the key, slide or cell. */
export function describePlace({ file, line, column, place }: Finding): string {
  return [file, line, column].filter(Boolean).join(":") + (place ? ` (${place.replace(/\s+/g, " ")})` : "");
}

export const describeFinding = (finding: Finding) =>
  `${describePlace(finding)}: ${finding.severity}: ${finding.message} [${finding.rule}]`;

/** Prints a gate's result and sets the exit code. `scope` says what was checked. */
export function reportFindings(
  result: { findings: Finding[]; warnings: Warning[] },
  scope: string,
  flags: GateFlags,
): void {
  const { findings, warnings } = result;
  const fails = findings.some(({ severity }) => flags.strict || severity === "block");
  if (fails) process.exitCode = EXIT.failed;
  if (flags.format === "json") printJson({ status: fails ? "failed" : "passed", ...result });
  else {
    if (flags.format === "sarif") printJson(toSarif(findings));
    else for (const finding of findings) print(describeFinding(finding));
    const counts = SEVERITIES.flatMap((wanted) => {
      const { length } = findings.filter(({ severity }) => severity === wanted);
      return length > 0 ? `${length} ${wanted}` : [];
    });
    tell(
      `${counted(findings.length, "finding")}${counts.length > 0 ? ` (${counts.join(", ")})` : ""} in ${scope}.`,
    );
    for (const line of describeWarnings(warnings, false)) tell(line);
  }
}

/** The settings that say what a gate reads in a file, and what it holds that against. */
export const isReadingSetting = (key: string) =>
  ["from", "to", "glossary", "force", "encoding", "keys", "exclude_keys", "columns", "password"].includes(
    key,
  );
