import { basename } from "node:path";
import { IsoglotError, pickSettings, resolveTargets, SETTINGS_BY_KEY } from "@isoglot/model";
import { readBytes } from "@isoglot/platform/files";
import type { LoadedConfig } from "@isoglot/project/settings";

/** Settings that a request carries in fields of their own, or that act on this side. */
const HANDLED = ["to", "model", "glossary", "remote", "suffix", "ignore_file", "threads"];

export interface RemoteOrder {
  to: string[];
  model?: string;
  settings: Record<string, unknown>;
  glossary?: { name: string; base64: string };
}

/** The settings that a request may carry, from flags, variables and files alike. */
export const isOrderSetting = (key: string) =>
  ["to", "model", "glossary", "remote"].includes(key) || !!SETTINGS_BY_KEY.get(key)?.remote;

/** What to ask of a service. Defaults are not sent, so that the service's own hold. */
export async function remoteOrderOf({ settings, origins }: LoadedConfig): Promise<RemoteOrder> {
  for (const [key, origin] of Object.entries(origins)) {
    const setting = SETTINGS_BY_KEY.get(key);
    if (origin !== "flags" || setting?.remote || HANDLED.includes(key)) continue;
    const flag = setting?.flags?.at(-1)?.split(" ")[0] ?? key;
    throw new IsoglotError(
      "usage",
      `${flag} is for the service's operator to set, and cannot be sent to it.`,
    );
  }
  const to = resolveTargets(settings.to);
  if (to.length === 0) throw new IsoglotError("usage", "Name a target language, as in --to es.");
  const { glossary } = settings;
  return {
    to,
    // A model in a settings file is meant for this machine's keys.
    model: origins.model === "flags" ? settings.model : undefined,
    settings: pickSettings(settings, (setting, key) => setting.remote === true && key in origins),
    glossary: glossary
      ? { name: basename(glossary), base64: (await readBytes(glossary)).toString("base64") }
      : undefined,
  };
}
