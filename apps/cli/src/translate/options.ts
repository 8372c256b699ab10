import type { Command } from "commander";

export interface ReportFlags {
  json?: boolean;
  verbose?: boolean;
  dryRun?: boolean;
  withUsingTokens?: boolean;
  withUsingModel?: boolean;
}

export interface RunFlags extends ReportFlags {
  watch?: boolean;
  check?: boolean;
}

export interface TranslateFlags extends RunFlags {
  data?: string;
  out?: string;
  text?: boolean;
  stream?: boolean;
  overwrite?: boolean;
}

/** The flags that `isoglot` and `isoglot sync` share. */
export function addRunFlags(command: Command): Command {
  return command
    .option("--watch", "Keep running, and translate files as they change")
    .option("--check", "Write nothing; exit 1 if a translation is missing or stale")
    .option("--dry-run", "Count segments, memory hits, requests and tokens; call and write nothing")
    .option("--json", "Print the report as JSON")
    .option("--with-using-tokens", "Also report the tokens used")
    .option("--with-using-model", "Also report the model used")
    .option("--verbose", "List every file and warning, and show the stack of an error");
}
