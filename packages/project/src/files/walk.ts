import { createRequire } from "node:module";
import { dirname, join, sep } from "node:path";
import {
  type FolderEntry,
  listFolder,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
} from "@isoglot/platform/disk";
import { isInside, readError, systemCode, UNFINISHED_FILE } from "@isoglot/platform/files";
import type { default as createIgnore, Ignore } from "ignore";
import { MANIFEST_NAME } from "./manifest.js";

const IGNORE_FILE = ".isoglotignore";
/** No write that is still going on leaves its file untouched this long. */
const OLD_MS = 3_600_000;

/** Never content: dependencies, Isoglot's own files, and the lock files that Office keeps beside open documents. */
const NEVER_WALKED = /^(\.|~\$|node_modules$|isoglot\.(lock|toml|local\.toml|config\.\w+)$)/;

export interface Tree {
  /** Relative to the root, with `/`, in order. */
  files: string[];
  skipped: { path: string; reason: string; unreadable?: boolean }[];
  /** Folders that hold a list of the outputs of earlier runs. */
  manifestFolders: string[];
}

export interface WalkOptions {
  ignoreFile?: string;
  /** Follow links that stay inside the tree. */
  followLinks: boolean;
  /**
   * Clear away what a killed run left half-written: files whose process is gone, or only old ones,
   * where their process may be on another machine.
   */
  tidy: "orphaned" | "old" | false;
}

/** Rules, and how to turn a path relative to the root into one relative to them. */
interface Rules {
  matcher: Ignore;
  strip: number;
  prefix: string;
}

function readRules(path: string, strip: number, prefix = ""): Rules {
  // Most runs meet no such file.
  const ignore: typeof createIgnore = createRequire(import.meta.url)("ignore");
  try {
    const text = readFileSync(path, "utf8").replace(/^\ufeff/, "");
    return { matcher: ignore({ ignorecase: false }).add(text), strip, prefix };
  } catch (error) {
    throw readError(path, error);
  }
}

/** As with git, the rules of the folders above apply too, up to the top of the project. */
function rulesAbove(root: string): Rules[] {
  const rules: Rules[] = [];
  const exists = (path: string) => statSync(path, { throwIfNoEntry: false }) !== undefined;
  for (let folder = root; folder !== dirname(folder) && !exists(join(folder, ".git")); ) {
    folder = dirname(folder);
    if (!exists(join(folder, IGNORE_FILE))) continue;
    const prefix = `${root.slice(folder.length).split(sep).filter(Boolean).join("/")}/`;
    const found = readRules(join(folder, IGNORE_FILE), 0, prefix);
    // A folder that the user names is walked even where a rule above would leave it out.
    if (!found.matcher.ignores(prefix)) rules.unshift(found);
  }
  return rules;
}

/** The last rule that matches decides, and deeper files come last. */
function isIgnored(rules: readonly Rules[], path: string): boolean {
  let ignored = false;
  for (const { matcher, strip, prefix } of rules) {
    const verdict = matcher.test(prefix + path.slice(strip));
    if (verdict.ignored || verdict.unignored) ignored = verdict.ignored;
  }
  return ignored;
}

function hasEnded(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === "ESRCH";
  }
}

function removeIfAbandoned(folder: string, name: string, tidy: WalkOptions["tidy"]): void {
  const pid = Number(UNFINISHED_FILE.exec(name)?.[1]);
  if (!pid) return;
  const path = join(folder, name);
  try {
    if (tidy === "old" ? Date.now() - statSync(path).mtimeMs > OLD_MS : hasEnded(pid)) rmSync(path);
  } catch {
    // It is gone already, or the folder is read-only, which is no reason not to read it.
  }
}

/** Lists a tree. It reads synchronously, which is several times faster for many small entries. */
export function walkTree(root: string, options: WalkOptions): Tree {
  const tree: Tree = { files: [], skipped: [], manifestFolders: [] };
  const realRoot = realpathSync(root);

  function followLink(path: string, rules: Rules[], ancestors: string[]): void {
    const skip = (reason: string) => void tree.skipped.push({ path, reason });
    let target: string;
    try {
      target = realpathSync(join(root, path));
    } catch {
      skip("a broken or circular link");
      return;
    }
    const stats = statSync(target);
    if (!isInside(realRoot, target)) skip("a link out of the folder");
    else if (!options.followLinks) skip("a link");
    else if (stats.isFile()) tree.files.push(path);
    else if (ancestors.some((ancestor) => isInside(target, ancestor))) skip("a link that makes a loop");
    else visit(`${path}/`, rules, [...ancestors, target]);
  }

  /** `ancestors` are the real paths of the folders being visited, the current one last. */
  function visit(prefix: string, outer: Rules[], ancestors: string[]): void {
    const folder = join(root, prefix);
    let entries: FolderEntry[];
    try {
      entries = listFolder(folder);
      if (options.tidy)
        for (const { name } of entries) if (name[0] === ".") removeIfAbandoned(folder, name, options.tidy);
    } catch (error) {
      if (!prefix) throw readError(folder, error);
      tree.skipped.push({ path: prefix, reason: readError(folder, error).message, unreadable: true });
      return;
    }
    const has = (wanted: string) => entries.some((entry) => entry.name === wanted && entry.isFile());
    if (has(MANIFEST_NAME)) tree.manifestFolders.push(folder);
    const rules = has(IGNORE_FILE) ? [...outer, readRules(join(folder, IGNORE_FILE), prefix.length)] : outer;
    for (const entry of entries) {
      const path = prefix + entry.name;
      if (NEVER_WALKED.test(entry.name) || isIgnored(rules, entry.isDirectory() ? `${path}/` : path))
        continue;
      if (entry.isFile()) tree.files.push(path);
      else if (entry.isDirectory())
        visit(`${path}/`, rules, [...ancestors, join(ancestors.at(-1) ?? root, entry.name)]);
      else if (entry.isSymbolicLink()) followLink(path, rules, ancestors);
      else tree.skipped.push({ path, reason: "not a regular file" });
    }
  }

  visit(
    "",
    [...rulesAbove(root), ...(options.ignoreFile ? [readRules(options.ignoreFile, 0)] : [])],
    [realRoot],
  );
  return tree;
}
