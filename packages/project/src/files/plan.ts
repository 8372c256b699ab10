import type { Stats } from "node:fs";
import { basename, dirname, extname, join, resolve, sep } from "node:path";
import { IsoglotError, parseLanguageCode, type Settings } from "@isoglot/model";
import { localeOutputPath, sourceLanguageOf } from "@isoglot/pipeline";
import { existsSync, realpathSync, recoverPath, statSync } from "@isoglot/platform/disk";
import { isInside, readError } from "@isoglot/platform/files";
import { ownInput, refuseCollisions } from "./collisions.js";
import { Manifest } from "./manifest.js";
import { choosePattern, fillPattern, type OutputPattern, patternReader } from "./output-pattern.js";
import { ownOutputs } from "./own-places.js";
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
  const path = resolve(recoverPath(given));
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

/**
 * Leaves out what is an output. One that is only taken for an output, by its name or its place, is listed in
 * `doubtful`: it may be a person's own file.
 */
function withoutOutputs(root: string, tree: Tree, pattern: OutputPattern, request: PlanRequest) {
  const { suffix } = request.settings;
  const from = sourceLanguageOf(request.settings);
  const found = new Set(tree.files);
  const outputs = new Set(tree.manifestFolders.flatMap((folder) => new Manifest(folder).outputs()));
  const writesInside = !request.overwrite && (isInside(root, pattern.base) || isInside(pattern.base, root));
  const readPattern = patternReader(pattern);
  const isSibling = (path: string) => {
    const cut = suffix ? path.lastIndexOf(suffix) : -1;
    const rest = path.slice(cut + suffix.length, path.length - extname(path).length);
    const isBare = rest === "" || (rest.startsWith(".") && parseLanguageCode(rest.slice(1)) !== undefined);
    return cut > 0 && isBare && found.has(path.slice(0, cut) + extname(path));
  };
  const isByPattern = (path: string) => {
    if (pattern.base !== root && isInside(root, pattern.base) && isInside(pattern.base, path)) return true;
    const match = readPattern(path);
    // `locales/en/app.json` fits `locales/{locale}` too, as the source of itself.
    if (!match || match.locale === from || join(root, match.input) === path) return false;
    return found.has(match.input) || request.targets.includes(match.locale);
  };
  const sorted: Record<"sources" | "doubtful", string[]> = { sources: [], doubtful: [] };
  for (const path of tree.files) {
    if (outputs.size > 0 && outputs.has(join(root, path))) continue;
    sorted[isSibling(path) || (writesInside && isByPattern(join(root, path))) ? "doubtful" : "sources"].push(
      path,
    );
  }
  return sorted;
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
  const { sources, doubtful } = withoutOutputs(input.root, tree, pattern, request);
  for (const path of doubtful.filter(wanted))
    plan.settled.push({
      input: join(input.root, path),
      status: "skipped",
      reason: "it looks like an earlier output; name it to translate it",
    });
  return sources.filter(wanted);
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
      const own = await ownOutputs(file, walked, request);
      if (own?.length) plan.files.push({ input: file, walked, outputs: own });
      else if (own && targets.length > 0)
        plan.settled.push({ input: file, status: "skipped", reason: "it is the file of another language" });
      if (own || targets.length === 0) continue;
      const outputOf = (to: string) => {
        const output = (byLocaleName && localeOutputPath(file, to)) || fillPattern(pattern, path, to);
        if (output === file) throw ownInput(file);
        return output;
      };
      const outputs = targets.map((to) => ({ to, path: overwrite ? file : outputOf(to) }));
      plan.files.push({ input: file, walked, outputs, manifest: manifests.get(pattern.base) });
    }
  }
  if (targets.length === 0 && plan.files.length === 0) {
    throw new IsoglotError("usage", "Name a target language, as in --to es.");
  }
  refuseCollisions(plan.files);
  // A file that this run writes is not one that it passes over.
  const written = new Set(plan.files.flatMap(({ outputs }) => outputs.map(({ path }) => path)));
  plan.settled = plan.settled.filter(({ input }) => !written.has(input));
  return plan;
}
