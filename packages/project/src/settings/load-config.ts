import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import {
  checkSettings,
  SETTINGS_BY_KEY,
  type Settings,
  type SettingsInput,
  type SettingValues,
  settingsFrom,
} from "@isoglot/model";
import { configFolder } from "@isoglot/platform/folders";
import type { ConfigFile } from "./config-file.js";

export const PROJECT_FILE = "isoglot.toml";
const LOCAL_FILE = "isoglot.local.toml";
const PROJECT_FILES = [
  PROJECT_FILE,
  "isoglot.config.ts",
  "isoglot.config.js",
  "isoglot.config.mjs",
  "isoglot.config.json",
];

export interface LoadConfigOptions {
  /** Where the search for a project file starts, going up. */
  cwd?: string;
  /** A further file, which outranks the project's. */
  file?: string;
  env?: Record<string, string | undefined>;
  /** They outrank everything, as flags do. */
  overrides?: SettingsInput;
}

export interface LoadedConfig {
  settings: Settings;
  /** By dotted key, where each value that is not a default came from: a path, a variable, or "flags". */
  origins: Record<string, string>;
  /** The project's sources, with absolute paths and their own settings. */
  sources: { path: string; out?: string; settings: Settings }[];
  /** The files that were read, weakest first. */
  files: string[];
}

interface Layer {
  origin: string;
  values: SettingValues;
}

export function userSettingsFile(): string {
  return join(configFolder(), "settings.toml");
}

function variableOf(key: string): string {
  return `ISOGLOT_${key.toUpperCase().replaceAll(".", "_")}`;
}

function findProjectFiles(start: string): string[] {
  for (let folder = resolve(start); ; folder = dirname(folder)) {
    const shared = PROJECT_FILES.find((name) => existsSync(join(folder, name)));
    const found = [shared, existsSync(join(folder, LOCAL_FILE)) && LOCAL_FILE].flatMap((name) =>
      name ? join(folder, name) : [],
    );
    if (found.length > 0 || folder === dirname(folder) || existsSync(join(folder, ".git"))) return found;
  }
}

function environmentLayers(env: Record<string, string | undefined>): Layer[] {
  return [...SETTINGS_BY_KEY].flatMap(([key, setting]) => {
    const name = [variableOf(key), ...(setting.env ?? [])].find((candidate) => env[candidate]);
    return name ? { origin: name, values: checkSettings({ [key]: env[name] }, name) } : [];
  });
}

/** A stronger layer that names a provider also voids the model, URL and key that a weaker one gave for another. */
function combine(layers: readonly Layer[]): Pick<LoadedConfig, "settings" | "origins"> {
  const values: SettingValues = new Map();
  const origins: Record<string, string> = {};
  for (const layer of layers) {
    const [before, now] = [values.get("provider"), layer.values.get("provider")];
    for (const key of before && now && before !== now ? ["model", "base_url", "key"] : []) {
      values.delete(key);
      delete origins[key];
    }
    for (const [key, value] of layer.values) {
      values.set(key, value);
      origins[key] = layer.origin;
    }
  }
  return { settings: settingsFrom(values), origins };
}

/** Settings from the user's file, the project's, `file`, the environment and `overrides`, each over the last. */
export async function loadConfig(options: LoadConfigOptions = {}): Promise<LoadedConfig> {
  const { cwd = process.cwd(), file, env = process.env, overrides = {} } = options;
  const paths = [
    ...[userSettingsFile()].filter(existsSync),
    ...findProjectFiles(cwd),
    ...(file ? [resolve(cwd, file)] : []),
  ];
  const files: ConfigFile[] = [];
  for (const path of paths) files.push(await (await import("./config-file.js")).readConfigFile(path));

  const fromFiles = files.map(({ path, values }) => ({ origin: path, values }));
  const above = [...environmentLayers(env), { origin: "flags", values: checkSettings(overrides, "flags") }];
  const sources = (files.findLast((read) => read.sources)?.sources ?? []).map(({ path, out, values }) => ({
    path,
    out,
    settings: combine([...fromFiles, { origin: path, values }, ...above]).settings,
  }));
  return { ...combine([...fromFiles, ...above]), sources, files: paths };
}
