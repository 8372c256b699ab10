import { dirname } from "node:path";
import { type BytesResult, translateSource } from "@isoglot/library/internal";
import { IsoglotError, resolveTargets, type Settings } from "@isoglot/model";
import { detectFormat, type Source, type Supplier } from "@isoglot/pipeline";
import { decodeText } from "@isoglot/text/encoding";
import { EXIT } from "../exit-codes.js";
import { interruptSignal } from "../interrupt.js";
import {
  describeEngine,
  describeReport,
  describeUsage,
  describeWarnings,
} from "../terminal/describe-report.js";
import { plain, print, printJson, tell } from "../terminal/print.js";
import { ProgressDisplay } from "../terminal/progress.js";
import type { TranslateFlags } from "./options.js";
import { recordHistory } from "./record-history.js";

/** Work that takes longer than this ends with a summary, even when the result is only text. */
const LONG_WORK_MS = 3000;

const startOf = (bytes: Uint8Array) => new TextDecoder().decode(bytes.subarray(0, 8192));

function write(content: Uint8Array | string): void {
  process.stdout.write(
    process.stdout.isTTY ? plain(Buffer.from(content).toString().replaceAll("\r\n", "\n")) : content,
  );
}

async function writeFiles(
  results: readonly BytesResult[],
  out: string,
  settings: Settings,
): Promise<string[]> {
  const { choosePattern, fillPattern, sidecarPath } = await import("@isoglot/project/files");
  const { writeNamedFile } = await import("../tools/write-out.js");
  const shape = {
    root: dirname(out),
    tree: false,
    outIsFolder: false,
    severalTargets: results.length > 1,
    suffix: "",
  };
  const pattern = choosePattern({ ...shape, out });
  const paths: string[] = [];
  for (const { to, bytes, sidecars } of results) {
    const path = fillPattern(pattern, "stdin", to);
    await writeNamedFile(path, bytes, settings);
    for (const sidecar of sidecars)
      await writeNamedFile(sidecarPath(path, sidecar.suffix), sidecar.bytes, settings);
    paths.push(path);
  }
  return paths;
}

function tellAbout(result: BytesResult, flags: TranslateFlags, summarise: boolean): void {
  if (summarise || flags.verbose || result.status === "partial")
    tell(`${result.status === "partial" ? "Partly translated" : "Translated"} (${describeReport(result)})`);
  for (const line of describeWarnings(result.warnings, flags.verbose ?? false)) tell(line);
  if (flags.withUsingModel) tell(`Model: ${describeEngine(result)}`);
  if (flags.withUsingTokens) tell(`Tokens: ${describeUsage(result.usage)}`);
}

/** Translates words, a pipe, or a file whose result goes to standard output. Returns the exit code. */
export async function translateToStdout(
  source: Source,
  settings: Settings,
  flags: TranslateFlags,
  supplier?: Supplier,
): Promise<number> {
  const out = flags.out === "-" ? undefined : flags.out;
  const several = resolveTargets(settings.to).length > 1;
  const { format } = await detectFormat(source, settings);
  if (format.binary && !out && !flags.dryRun && (several || flags.json || process.stdout.isTTY)) {
    throw new IsoglotError("usage", `The result is a ${format.name} file. Name its place with --out.`);
  }
  const streams = flags.stream && !flags.json && !out && !flags.dryRun;
  const display = new ProgressDisplay();
  const started = performance.now();
  let heading: string | undefined;
  const show = (content: Uint8Array | string, to: string) => {
    if (several && heading !== to) print(`${heading ? "\n" : ""}[${to}]`);
    heading = to;
    write(content);
  };
  const results = await translateSource(source, {
    supplier,
    settings,
    dryRun: flags.dryRun,
    detectLanguage: flags.json || flags.verbose || format.mime !== "text/plain",
    signal: interruptSignal(),
    onNotice: display.tell,
    onProgress: streams ? undefined : display.update,
    onText: streams ? show : undefined,
  }).finally(() => display.stop());

  const paths = out && !flags.dryRun ? await writeFiles(results, out, settings) : [];
  if (flags.json) {
    const described = results.map(({ bytes, sidecars: _, ...report }, index) => ({
      ...report,
      ...(flags.dryRun ? {} : out ? { output: paths[index] } : { text: decodeText(bytes).text }),
    }));
    printJson(several ? described : described[0]);
  } else {
    for (const [index, result] of results.entries()) {
      if (flags.dryRun)
        print(`Would translate (${describeReport(result)}): about ${describeUsage(result.usage)}`);
      else if (out) print(paths[index] ?? "");
      else if (!streams) show(result.bytes, result.to);
      tellAbout(result, flags, performance.now() - started > LONG_WORK_MS);
    }
  }
  for (const [index, result] of flags.dryRun ? [] : results.entries()) {
    const isText = !format.binary && !source.name;
    await recordHistory(settings, {
      type: isText ? "text" : "file",
      source: isText ? startOf(source.bytes) : (source.name ?? "-"),
      result: isText ? startOf(result.bytes) : (paths[index] ?? "-"),
      reports: [result],
    });
  }
  return results.some(({ status }) => status === "partial") ? EXIT.partial : EXIT.complete;
}
