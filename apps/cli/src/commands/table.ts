import type { Command } from "commander";

interface CommandRow {
  summary: string;
  /** Only the command that runs is loaded. */
  load(): Promise<{ define(command: Command): void }>;
}

export const COMMANDS: Record<string, CommandRow> = {
  extract: { summary: "List a file's segments", load: () => import("./extract.js") },
  sync: { summary: "Bring the project's translations up to date", load: () => import("./sync.js") },
  init: { summary: "Write a project file", load: () => import("./init.js") },
  adopt: {
    summary: "Record existing locale translations, calling no provider",
    load: () => import("./adopt.js"),
  },
  backups: { summary: "List, restore and prune backups", load: () => import("./backups.js") },
  memory: {
    summary: "Inspect, clear, import and export the translation memory",
    load: () => import("./memory.js"),
  },
  models: { summary: "List each provider's models", load: () => import("./models.js") },
  config: { summary: "Show each setting and where it came from", load: () => import("./config.js") },
};
