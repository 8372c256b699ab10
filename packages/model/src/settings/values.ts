import { IsoglotError } from "../errors.js";
import { didYouMean } from "../suggest.js";
import type { Setting } from "./definition.js";
import { SETTINGS_BY_KEY, type Settings, type SettingsInput } from "./index.js";

/** Checked values by dotted key. */
export type SettingValues = Map<string, unknown>;

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

const isString = (value: unknown): value is string => typeof value === "string";

function findFault(setting: Setting, value: unknown): string | undefined {
  switch (setting.type) {
    case "string":
      if (!isString(value)) return "must be text";
      if (!setting.choices || setting.choices.includes(value)) return undefined;
      return `must be one of ${setting.choices.join(", ")}`;
    case "boolean":
      return typeof value === "boolean" ? undefined : "must be true or false";
    case "list":
      return Array.isArray(value) && value.every(isString) ? undefined : "must be a list of texts";
    case "map":
      return isRecord(value) && Object.values(value).every(isString) ? undefined : "must be a table of texts";
    case "integer":
    case "number":
      if (typeof value !== "number" || !Number.isFinite(value)) return "must be a number";
      if (setting.type === "integer" && !Number.isInteger(value)) return "must be a whole number";
      if (setting.min !== undefined && value < setting.min) return `must be at least ${setting.min}`;
      if (setting.max !== undefined && value > setting.max) return `must be at most ${setting.max}`;
      return undefined;
  }
}

/** Flags, variables and form fields arrive as text. What cannot be converted is left for the check to name. */
function fromText(setting: Setting, text: string): unknown {
  switch (setting.type) {
    case "string":
      return text;
    case "boolean":
      if (/^(1|true|yes|on)$/i.test(text)) return true;
      return /^(0|false|no|off)$/i.test(text) ? false : text;
    case "integer":
    case "number":
      return text.trim() === "" || Number.isNaN(Number(text)) ? text : Number(text);
    case "list":
      if (setting.wholeItems) return text ? [text] : [];
      // A comma inside braces belongs to a glob.
      return text.split(/,(?![^{]*\})/).flatMap((item) => item.trim() || []);
    case "map":
      try {
        return JSON.parse(text);
      } catch {
        return text;
      }
  }
}

/** Checks nested or dotted input. `origin` names where it came from in the error. */
export function checkSettings(input: unknown, origin: string, prefix = ""): SettingValues {
  if (!isRecord(input)) throw new IsoglotError("invalid-setting", `${origin}: settings must be a table.`);
  const values: SettingValues = new Map();
  for (const [name, given] of Object.entries(input)) {
    if (given === undefined) continue;
    const key = prefix + name;
    const setting = SETTINGS_BY_KEY.get(key);
    if (setting) {
      const value = isString(given) ? fromText(setting, given) : given;
      const fault = findFault(setting, value);
      const shown = setting.secret ? "" : `, not ${JSON.stringify(given)}`;
      if (fault) throw new IsoglotError("invalid-setting", `${origin}: ${key} ${fault}${shown}.`);
      values.set(key, value);
    } else if (isRecord(given) && [...SETTINGS_BY_KEY.keys()].some((known) => known.startsWith(`${key}.`))) {
      for (const [inner, value] of checkSettings(given, origin, `${key}.`)) values.set(inner, value);
    } else {
      const hint = didYouMean(key, SETTINGS_BY_KEY.keys());
      throw new IsoglotError("invalid-setting", `${origin}: unknown setting "${key}".${hint}`);
    }
  }
  return values;
}

/** Nests checked values, and fills in the defaults. */
export function settingsFrom(values: SettingValues): Settings {
  const settings: Record<string, unknown> = {};
  for (const [key, setting] of SETTINGS_BY_KEY) {
    const path = key.split(".");
    const last = path.pop() ?? key;
    let group = settings;
    for (const name of path) {
      group[name] ??= {};
      group = group[name] as Record<string, unknown>;
    }
    group[last] = values.get(key) ?? setting.default;
  }
  return settings as Settings;
}

/** The defaults, with each layer over the one before it. */
export function mergeSettings(...layers: SettingsInput[]): Settings {
  return settingsFrom(new Map(layers.flatMap((layer) => [...checkSettings(layer, "settings")])));
}

/** The settings that pass a test, by dotted key: the remote ones for a request, say. */
export function pickSettings(
  settings: SettingsInput,
  wanted: (setting: Setting, key: string) => boolean,
): Record<string, unknown> {
  const entries = [...checkSettings(settings, "settings")].filter(([key]) => {
    const setting = SETTINGS_BY_KEY.get(key);
    return setting !== undefined && wanted(setting, key);
  });
  return Object.fromEntries(entries);
}
