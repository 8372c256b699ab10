import type { Command } from "commander";

interface CommandRow {
  summary: string;
  /** Only the command that runs is loaded. */
  load(): Promise<{ define(command: Command): void }>;
}

export const COMMANDS: Record<string, CommandRow> = {
  extract: { summary: "List a file's segments, or write them as XLIFF", load: () => import("./extract.js") },
  merge: { summary: "Write a file with the translations of its XLIFF", load: () => import("./merge.js") },
  check: { summary: "Find faults in a translation", load: () => import("./check.js") },
  glossary: { summary: "Start a glossary, and hold files to it", load: () => import("./glossary.js") },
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
  languages: { summary: "List the languages", load: () => import("./languages.js") },
  detect: { summary: "Name the language of a text or file", load: () => import("./detect.js") },
  define: { summary: "Look a word up", load: () => import("./define.js") },
  proofread: { summary: "Correct a text, and say why", load: () => import("./proofread.js") },
  styles: { summary: "Translate a text in every style", load: () => import("./styles.js") },
  interactive: { summary: "Translate line by line (also -i)", load: () => import("./interactive.js") },
  history: { summary: "List or clear past runs", load: () => import("./history.js") },
  trend: { summary: "Sum up past runs", load: () => import("./trend.js") },
  report: { summary: "Write a report of past runs as HTML, JSON or XML", load: () => import("./report.js") },
  mcp: { summary: "Serve the tools to an agent, over MCP on stdio", load: () => import("./mcp.js") },
  serve: { summary: "Run the API, a worker and the web page", load: () => import("./serve.js") },
  worker: { summary: "Run a worker for a service", load: () => import("./worker.js") },
  jobs: { summary: "List, follow, download and cancel a service's jobs", load: () => import("./jobs.js") },
  schedules: {
    summary: "Have a service translate a folder at set times",
    load: () => import("./schedules.js"),
  },
  keys: { summary: "Make, list and rotate a service's API keys", load: () => import("./keys.js") },
  setup: { summary: "Fetch packs ahead of time", load: () => import("./setup.js") },
  doctor: {
    summary: "Check keys, packs and programs, and say how to mend each",
    load: () => import("./doctor.js"),
  },
  config: { summary: "Show each setting and where it came from", load: () => import("./config.js") },
};
