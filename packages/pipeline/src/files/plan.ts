import { existsSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, extname, join, resolve, sep } from "node:path";
import { IsoglotError, isSameLanguage, parseLanguageCode, type Settings } from "@isoglot/model";
import { isInside, readBytes, readError } from "@isoglot/platform/files";
import { sourceLanguageOf } from "../document.js";
import { inPlaceTarget, localeOutputPath } from "../locale/paths.js";
import { Manifest } from "./manifest.js";
import { choosePattern, fillPattern, type OutputPattern, patternReader } from "./output-pattern.js";
import type { FileResult } from "./results.js";
import { type Tree, walkTree } from "./walk.js";

export interface PlannedOutput {
  to: string;
  /** The input's own path where it is overwritten, or filled in place. */
  path: string;
}

export interface PlannedFile {
  input: string;
  /** Found by walking a folder, rather than named by the user. */
  walked: boolean;
  outputs: PlannedOutput[];
  manifest?: Manifest;
}

export interface Plan {
  files: PlannedFile[];
  /** What the walk has already settled. */
  settled: FileResult[];
}

export interface PlanRequest {
  /** Files, folders and globs. */
  inputs: readonly string[];
  targets: readonly string[];
  settings: Settings;
  out?: string;
  overwrite?: boolean;
  /** Keep a list of outputs for files that are named, too, so that they are skipped while unchanged. */
  track?: boolean;
  readOnly: boolean;
  /** Workers on other machines are writing in the same folders. */
  isShare?: boolean;
}

interface Input {
  root: string;
  /** The file's name, where the input is one file. */
  file?: string;
  matches?: (path: string) => boolean;
}

function isGlob(input: string): boolean {
  return /[*?]|\{[^{}]*,[^{}]*\}/.test(input);
}

/** A file, a folder, or for a glob the folder that it starts from. */
export async function resolveInput(given: string): Promise<Input> {
  const path = resolve(given);
  let stats: Stats;
  try {
    stats = statSync(path);
  } catch (error) {
    if (!isGlob(given)) throw readError(given, error);
    const { default: picomatch } = await import("picomatch");
    const { base, glob } = picomatch.scan(given.replaceAll(sep, "/"));
    return { root: (await resolveInput(base || ".")).root, matches: picomatch(glob) };
  }
  return stats.isDirectory() ? { root: path } : { root: dirname(path), file: basename(path) };
}

/** The language of a PO file that is to be filled where it lies, or `false` for one that this run leaves alone. */
async function fillLanguage(path: string, request: PlanRequest): Promise<string | false | undefined> {
  if (request.out !== undefined || request.overwrite || !path.endsWith(".po")) return undefined;
  const own = inPlaceTarget(path, await readBytes(path, request.settings.max_file_mb));
  if (!own || request.targets.length === 0) return own;
  const folders = dirname(path).split(sep).slice(-2);
  if (!folders.some((name) => parseLanguageCode(name) === own)) return undefined;
  return request.targets.some((target) => isSameLanguage(target, own)) && own;
}

/** Leaves out what is an output: of this run, of an earlier one, or by the pattern in any language. */
function withoutOutputs(root: string, tree: Tree, pattern: OutputPattern, request: PlanRequest): string[] {
  const { suffix } = request.settings;
  const from = sourceLanguageOf(request.settings);
  const found = new Set(tree.files);
  const outputs = new Set(tree.manifestFolders.flatMap((folder) => new Manifest(folder).outputs()));
  const writesInside = !request.overwrite && (isInside(root, pattern.base) || isInside(pattern.base, root));
  const readPattern = patternReader(pattern);
  const isSibling = (path: string) => {
    const cut = suffix ? path.lastIndexOf(suffix) : -1;
    return cut > 0 && found.has(path.slice(0, cut) + extname(path));
  };
  const isByPattern = (path: string) => {
    if (pattern.base !== root && isInside(root, pattern.base) && isInside(pattern.base, path)) return true;
    const match = readPattern(path);
    if (!match || match.locale === from) return false;
    return found.has(match.input) || request.targets.includes(match.locale);
  };
  return tree.files.filter((path) => {
    if (isSibling(path)) return false;
    if (outputs.size === 0 && !writesInside) return true;
    return !outputs.has(join(root, path)) && !(writesInside && isByPattern(join(root, path)));
  });
}

function walkInput(input: Input, pattern: OutputPattern, request: PlanRequest, plan: Plan): string[] {
  const { ignore_file: ignoreFile, extensions } = request.settings;
  const tidy = !request.readOnly && (request.isShare ? "old" : "orphaned");
  const tree = walkTree(input.root, { ignoreFile, followLinks: !request.overwrite, tidy });
  const endings = extensions?.map((extension) => extension.toLowerCase().replace(/^\*?\.?/, "."));
  const wanted = (path: string) =>
    (input.matches?.(path) ?? true) &&
    (endings?.some((ending) => path.toLowerCase().endsWith(ending)) ?? true);
  for (const { path, reason, unreadable } of tree.skipped) {
    const file = { input: join(input.root, path) };
    if (unreadable)
      plan.settled.push({ ...file, status: "failed", error: { code: "file-unreadable", message: reason } });
    else if (wanted(path)) plan.settled.push({ ...file, status: "skipped", reason });
  }
  return withoutOutputs(input.root, tree, pattern, request).filter(wanted);
}

function patternFor(input: Input, request: PlanRequest): OutputPattern {
  const { out, inputs, targets, settings } = request;
  const tree = input.file === undefined;
  const outIsFolder =
    out !== undefined &&
    (inputs.length > 1 || /[\\/]$/.test(out) || (existsSync(out) && statSync(out).isDirectory()));
  const shape = {
    root: input.root,
    outIsFolder,
    severalTargets: targets.length > 1,
    suffix: settings.suffix,
  };
  // The files of a glob are written beside their sources, as they would be if the shell had expanded it.
  if (input.matches && out === undefined)
    return choosePattern({ ...shape, tree, out: `{name}${settings.suffix}.{ext}` });
  // Several folders each keep their name under the output folder.
  const nested = tree && !input.matches && inputs.length > 1 && out !== undefined && !out.includes("{");
  return choosePattern({ ...shape, tree, out: nested ? join(out, basename(input.root)) : out });
}

function refuseCollisions(files: readonly PlannedFile[]): void {
  const writers = new Map<string, string>();
  const inputs = new Set(files.map(({ input }) => input));
  for (const { input, outputs } of files) {
    for (const { path } of outputs) {
      const other = writers.get(path);
      if (other !== undefined) {
        throw new IsoglotError(
          "usage",
          `${other} and ${input} would both be written to ${path}. Put {dir} and {name} in --out.`,
        );
      }
      if (path !== input && inputs.has(path))
        throw new IsoglotError("usage", `${path} is both an input and the output of ${input}.`);
      writers.set(path, input);
    }
  }
}

function refuseOwnInput(input: string, output: string, walked: boolean): string {
  const exists = !walked && existsSync(output);
  if (output !== input && !(exists && realpathSync(output) === realpathSync(input))) return output;
  throw new IsoglotError(
    "usage",
    `The output would replace ${input}. Use --overwrite, which keeps a backup.`,
  );
}

/** Decides every output's path before any work starts. */
export async function planRun(request: PlanRequest): Promise<Plan> {
  const { targets, overwrite } = request;
  if (overwrite && (request.out !== undefined || targets.length > 1)) {
    throw new IsoglotError("usage", "--overwrite takes one target language, and no --out.");
  }
  const plan: Plan = { files: [], settled: [] };
  const manifests = new Map<string, Manifest>();
  const seen = new Set<string>();
  for (const given of request.inputs) {
    const input = await resolveInput(given);
    const walked = input.file === undefined;
    const pattern = patternFor(input, request);
    const paths = input.file === undefined ? walkInput(input, pattern, request, plan) : [input.file];
    if (input.matches && paths.length === 0)
      throw new IsoglotError("file-not-found", `No file matches ${given}.`);
    if ((walked || request.track) && !overwrite && !manifests.has(pattern.base)) {
      manifests.set(pattern.base, new Manifest(pattern.base));
    }
    const byLocaleName = request.out === undefined && (!walked || input.matches !== undefined);
    const prefix = join(input.root, sep);
    for (const path of paths) {
      const named = prefix + (sep === "/" ? path : path.replaceAll("/", sep));
      // Overwriting a link's target keeps the link.
      const file = overwrite && !walked ? realpathSync(named) : named;
      if (seen.has(file)) continue;
      seen.add(file);
      const own = path.endsWith(".po") ? await fillLanguage(file, request) : undefined;
      if (own) plan.files.push({ input: file, walked, outputs: [{ to: own, path: file }] });
      if (own !== undefined || targets.length === 0) continue;
      const outputOf = (to: string) =>
        refuseOwnInput(
          file,
          (byLocaleName && localeOutputPath(file, to)) || fillPattern(pattern, path, to),
          walked,
        );
      const outputs = targets.map((to) => ({ to, path: overwrite ? file : outputOf(to) }));
      plan.files.push({ input: file, walked, outputs, manifest: manifests.get(pattern.base) });
    }
  }
  if (targets.length === 0 && plan.files.length === 0) {
    throw new IsoglotError("usage", "Name a target language, as in --to es.");
  }
  refuseCollisions(plan.files);
  return plan;
}
