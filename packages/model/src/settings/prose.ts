import type { SettingGroup } from "./definition.js";

export const PROSE_SETTINGS = {
  columns: {
    type: "list",
    help: "In CSV and TSV, translate only these columns, named by header or by number from 1",
    flags: ["--columns <list>"],
    remote: true,
  },
  front_matter_keys: {
    type: "list",
    help: "Front matter keys to translate beside title and description, as globs: hero.text, features.*.title",
    flags: ["--front-matter-keys <globs>"],
    remote: true,
  },
  heading_anchors: {
    type: "string",
    choices: ["html", "attribute", "none"],
    default: "html",
    help: "How a translated Markdown heading keeps its old anchor: as <a id>, as {#id}, or not at all",
    flags: ["--heading-anchors <style>"],
    remote: true,
  },
} as const satisfies SettingGroup;
