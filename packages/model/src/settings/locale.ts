import type { SettingGroup } from "./definition.js";

export const LOCALE_SETTINGS = {
  keys: {
    type: "list",
    help: "In locale files, translate only these keys: * is one level (settings.*), ** any depth (user.**)",
    flags: ["--keys <globs>"],
    remote: true,
  },
  exclude_keys: {
    type: "list",
    help: "In locale files, leave these keys untranslated",
    flags: ["--exclude-keys <globs>"],
    remote: true,
  },
  merge: {
    type: "boolean",
    default: true,
    help: "Update an existing locale file key by key; when off, write a clean file over it",
    flags: ["--no-merge"],
  },
  prune: {
    type: "boolean",
    default: false,
    help: "Remove keys that the source lacks from an existing locale file",
    flags: ["--prune"],
  },
  lock_file: {
    type: "string",
    path: true,
    help: "Where the state of locale files is kept; isoglot.lock beside the translations by default",
    flags: ["--lock-file <file>"],
    operational: true,
  },
} as const satisfies SettingGroup;
