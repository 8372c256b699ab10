import { SETTINGS_BY_KEY, type Setting, type SettingsInput } from "@isoglot/model";
import { type LoadedConfig, loadConfig } from "@isoglot/project/settings";
import { type Command, Option } from "commander";

/** Which setting each of a command's options gives. */
const settingKeys = new WeakMap<Option, string>();

/** Commander allows two spellings of an option, so further ones are hidden options of their own. */
function optionsFor(setting: Setting, flags: readonly string[]): Option[] {
  const main = flags.at(-1) ?? "";
  const argument = main.slice(main.split(" ")[0]?.length);
  const short = flags.slice(0, -1).filter((flag) => /^-\w$/.test(flag));
  const aliases = flags.slice(0, -1).filter((flag) => flag !== short[0]);
  const isNegated = main.startsWith("--no-");
  const notes = [
    setting.choices?.join(", "),
    aliases.length > 0 && `also ${aliases.join(", ")}`,
    setting.type !== "boolean" &&
      setting.default !== undefined &&
      `default ${JSON.stringify(setting.default)}`,
  ].filter(Boolean);
  const help = isNegated
    ? `Do not: ${setting.help.charAt(0).toLowerCase()}${setting.help.slice(1)}`
    : setting.help;
  const options = [
    new Option(
      [...short.slice(0, 1), main].join(", "),
      notes.length > 0 ? `${help} (${notes.join("; ")})` : help,
    ),
    ...aliases.map((alias) => new Option(alias + argument).hideHelp()),
  ];
  if (setting.type !== "list") return options;
  if (setting.wholeItems)
    return options.map((option) => option.argParser((value, before: string[] = []) => [...before, value]));
  return options.map((option) =>
    option.argParser((value, before?: string) => (before ? `${before},${value}` : value)),
  );
}

/** Gives a command `--config`, and the flags of the settings that `wanted` lets through. */
export function addSettingFlags(command: Command, wanted: (key: string) => boolean = () => true): Command {
  for (const [key, setting] of SETTINGS_BY_KEY) {
    if (!setting.flags || !wanted(key)) continue;
    for (const option of optionsFor(setting, setting.flags)) {
      settingKeys.set(option, key);
      command.addOption(option);
    }
  }
  return command
    .option("-r, --config <file>", "Read settings from this file too (also --read-settings)")
    .addOption(new Option("--read-settings <file>").hideHelp());
}

/** The settings of the service and its workers mean nothing to a translation. */
export const isTranslationSetting = (key: string) => !key.startsWith("service.");

/** The settings that choose and reach an engine. */
export const isEngineSetting = (key: string) =>
  ["provider", "model", "base_url", "key", "offline"].includes(key);

export function flagSettings(command: Command): SettingsInput {
  const given = command.options.flatMap((option) => {
    const [key, name] = [settingKeys.get(option), option.attributeName()];
    return key && command.getOptionValueSource(name) === "cli" ? [[key, command.getOptionValue(name)]] : [];
  });
  return Object.fromEntries(given);
}

/** The settings for a command that has been parsed: its flags over the environment and the files. */
export function configOf(command: Command): Promise<LoadedConfig> {
  const { config, readSettings } = command.opts<{ config?: string; readSettings?: string }>();
  return loadConfig({ file: config ?? readSettings, overrides: flagSettings(command) });
}
