import type { SettingGroup } from "./definition.js";

export const TRANSLATION_SETTINGS = {
  provider: {
    type: "string",
    help: "A provider's name, or the path of a provider module",
    flags: ["--provider <name|file>"],
  },
  model: {
    type: "string",
    help: "PROVIDER, PROVIDER:ID, or a model of the chosen provider",
    flags: ["-m", "--model <provider[:id]>"],
  },
  base_url: {
    type: "string",
    help: "URL of an OpenAI-compatible server, or of the chosen provider",
    flags: ["--base-url <url>"],
  },
  key: { type: "string", secret: true, operational: true, help: "API key", flags: ["-k", "--key <key>"] },
  memory: {
    type: "boolean",
    default: true,
    help: "Reuse and store translations",
    flags: ["--no-memory"],
    remote: true,
    operational: true,
  },
  glossary: {
    type: "string",
    path: true,
    help: "A glossary in CSV, XLSX, JSON or YAML",
    flags: ["--glossary <file>"],
  },
} as const satisfies SettingGroup;
