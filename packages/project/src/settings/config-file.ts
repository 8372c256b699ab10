import { createRequire } from "node:module";
import { dirname, extname, resolve } from "node:path";
import {
  checkSettings,
  IsoglotError,
  messageOf,
  SETTINGS_BY_KEY,
  type SettingsInput,
  type SettingValues,
} from "@isoglot/model";
import { readBytes } from "@isoglot/platform/files";
import { decodeText } from "@isoglot/text/encoding";

const VERSION = 1;

/** What `isoglot sync` translates. Any setting can be given again, for this source alone. */
export interface SourceConfig extends SettingsInput {
  /** A file, a folder or a glob, relative to the project file. */
  path: string;
  /** A folder, or a pattern with `{locale}`, `{dir}`, `{name}` and `{ext}`. */
  out?: string;
}

export interface Config extends SettingsInput {
  version?: 1;
  sources?: SourceConfig[];
}

export interface CheckedSource {
  path: string;
  out?: string;
  values: SettingValues;
}

export interface ConfigFile {
  path: string;
  values: SettingValues;
  sources?: CheckedSource[];
}

/** Gives `isoglot.config.ts` its types. */
export function defineConfig(config: Config): Config {
  return config;
}

async function importConfig(path: string): Promise<unknown> {
  const { createJiti } = await import("jiti");
  // The alias lets a config import "isoglot" where Isoglot is installed globally, or run from a checkout.
  const alias = { isoglot: createRequire(import.meta.url).resolve("@isoglot/library") };
  return createJiti(path, { alias, fsCache: false, moduleCache: false, nativeModules: ["isoglot"] }).import(
    path,
    { default: true },
  );
}

async function parseConfig(path: string): Promise<unknown> {
  const { text } = decodeText(await readBytes(path));
  try {
    if (/\.[cm]?[jt]s$/.test(path)) return await importConfig(path);
    if (extname(path) === ".json") return JSON.parse(text);
    return (await import("smol-toml")).parse(text);
  } catch (error) {
    const place = error instanceof Error && "line" in error ? `, line ${error.line}` : "";
    throw new IsoglotError("invalid-setting", `${path}${place}: ${messageOf(error).split("\n")[0]}`, {
      cause: error,
    });
  }
}

function checkValues(input: unknown, origin: string, folder: string): SettingValues {
  const values = checkSettings(input, origin);
  for (const [key, value] of values) {
    const isModule = key === "provider" && /\.[cm]?js$/.test(String(value));
    if (!SETTINGS_BY_KEY.get(key)?.path && !isModule) continue;
    values.set(
      key,
      Array.isArray(value) ? value.map((path) => resolve(folder, path)) : resolve(folder, String(value)),
    );
  }
  return values;
}

function checkSources(sources: unknown, file: string): CheckedSource[] {
  if (!Array.isArray(sources))
    throw new IsoglotError("invalid-setting", `${file}: sources must be a list, as [[sources]] makes.`);
  const folder = dirname(file);
  return sources.map((source: Record<string, unknown> | null, index) => {
    const origin = `${file}, source ${index + 1}`;
    const { path, out, ...settings } = source ?? {};
    if (typeof path !== "string" || (out !== undefined && typeof out !== "string")) {
      throw new IsoglotError("invalid-setting", `${origin}: it needs a path, and path and out must be text.`);
    }
    const besideSource = out === undefined || /^\{(dir|name)\}/.test(out);
    const placed = besideSource ? out : resolve(folder, out) + (out.endsWith("/") ? "/" : "");
    return { path: resolve(folder, path), out: placed, values: checkValues(settings, origin, folder) };
  });
}

/** Reads and checks a TOML, JSON, JavaScript or TypeScript settings file. */
export async function readConfigFile(path: string): Promise<ConfigFile> {
  const parsed = await parseConfig(path);
  if (typeof parsed !== "object" || parsed === null || Array.isArray(parsed)) {
    throw new IsoglotError("invalid-setting", `${path}: settings must be a table.`);
  }
  const { version = VERSION, sources, ...settings } = parsed as Record<string, unknown>;
  if (version !== VERSION) {
    throw new IsoglotError(
      "newer-store",
      `${path} has version ${JSON.stringify(version)}; this Isoglot reads version ${VERSION}.`,
    );
  }
  const values = checkValues(settings, path, dirname(path));
  return { path, values, sources: sources === undefined ? undefined : checkSources(sources, path) };
}
