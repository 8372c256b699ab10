import type { SettingGroup } from "./definition.js";

export const PROSE_SETTINGS = {
  protect: {
    type: "list",
    wholeItems: true,
    help: "Never translate what this regular expression matches; repeat the flag for more",
    flags: ["--protect <regex>"],
    remote: true,
  },
  all_values: {
    type: "boolean",
    help: "In locale files, tables, XML and templates, also translate the values with words that look like code",
    flags: ["--all-values"],
    remote: true,
  },
  columns: {
    type: "list",
    help: "In CSV, TSV and workbooks, translate only these columns, named by header or by number from 1",
    flags: ["--columns <list>"],
    remote: true,
  },
  front_matter_keys: {
    type: "list",
    help: "Front matter keys to translate beside the title and the summaries, as globs: hero.text, features.*.title",
    flags: ["--front-matter-keys <globs>"],
    remote: true,
  },
  heading_anchors: {
    type: "string",
    choices: ["auto", "html", "attribute", "none"],
    default: "auto",
    formerDefault: "html",
    help: "How a translated Markdown heading keeps its old anchor: as its site's generator needs, as <a id>, as {#id}, or not at all",
    flags: ["--heading-anchors <style>"],
    remote: true,
  },
} as const satisfies SettingGroup;
