/** One setting. The same row gives its type, check, default, flag, environment variable and help text. */
export interface Setting<Value = unknown> {
  type: "string" | "integer" | "number" | "boolean" | "list" | "map";
  help: string;
  default?: Value;
  /** What an earlier release took where it was not set. Outputs that it made stay up to date. */
  formerDefault?: Value;
  /** The allowed values of a string. */
  choices?: readonly string[];
  /** The items of this list may hold commas, so one text is one item, and its flag is repeated for more. */
  wholeItems?: boolean;
  min?: number;
  max?: number;
  /** Spellings on the command line, the last with its argument: `["-m", "--model <id>"]`, `["--no-memory"]`. */
  flags?: readonly string[];
  /** Variables read beside `ISOGLOT_<KEY>`. */
  env?: readonly string[];
  /** An HTTP request may set it. Never true of a path, a URL, a key or a resource limit. */
  remote?: boolean;
  /** Never shown, logged or stored. */
  secret?: boolean;
  /** A path: in a settings file it is relative to that file. */
  path?: boolean;
  /** It does not change what is written, so a change to it does not make outputs stale. */
  operational?: boolean;
}

export interface SettingGroup {
  [key: string]: Setting | SettingGroup;
}

export function isSetting(entry: Setting | SettingGroup): entry is Setting {
  return typeof entry.type === "string";
}

interface ValueOfType {
  string: string;
  integer: number;
  number: number;
  boolean: boolean;
  list: readonly string[];
  map: Readonly<Record<string, string>>;
}

type ValueOf<S extends Setting> = S extends { choices: readonly (infer Choice)[] }
  ? Choice
  : ValueOfType[S["type"]];

/** The values of a group once defaults are filled in. */
export type ValuesOf<Group> = {
  -readonly [Key in keyof Group]: Group[Key] extends Setting
    ? ValueOf<Group[Key]> | (Group[Key] extends { default: unknown } ? never : undefined)
    : ValuesOf<Group[Key]>;
};

/** The values of a group as a user gives them. */
export type InputOf<Group> = {
  -readonly [Key in keyof Group]?: Group[Key] extends Setting ? ValueOf<Group[Key]> : InputOf<Group[Key]>;
};
