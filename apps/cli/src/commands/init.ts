import { existsSync } from "node:fs";
import { IsoglotError, resolveTargets } from "@isoglot/model";
import { sourceLanguageOf } from "@isoglot/pipeline";
import { writeAtomically } from "@isoglot/platform/files";
import { PROJECT_FILE } from "@isoglot/project/settings";
import type { Command } from "commander";
import { stringify } from "smol-toml";
import { addSettingFlags, configOf } from "../setting-flags.js";
import { print, tell } from "../terminal/print.js";

const LOCALE_FOLDERS = [
  "locales",
  "i18n",
  "messages",
  "lang",
  "src/locales",
  "src/i18n",
  "public/locales",
  "config/locales",
];

/** What projects usually translate, where it exists. */
function findSources(from: string): { path: string; out?: string }[] {
  const files = LOCALE_FOLDERS.flatMap((folder) =>
    ["json", "yml", "yaml"].map((ending) => ({ path: `${folder}/${from}.${ending}` })),
  );
  const trees = LOCALE_FOLDERS.map((folder) => ({ path: `${folder}/${from}`, out: `${folder}/{locale}` }));
  return [...files, ...trees, { path: "docs", out: "docs/{locale}" }].filter(({ path }) => existsSync(path));
}

const EXAMPLE_SOURCE = `# [[sources]]
# path = "docs"
# out = "docs/{locale}/{dir}/{name}.{ext}"
`;

async function init(paths: string[], flags: { out?: string }, command: Command): Promise<void> {
  if (existsSync(PROJECT_FILE)) throw new IsoglotError("conflict", `${PROJECT_FILE} already exists here.`);
  const { settings } = await configOf(command);
  const [from, to] = [sourceLanguageOf(settings) ?? "en", resolveTargets(settings.to)];
  const sources = paths.length > 0 ? paths.map((path) => ({ path, out: flags.out })) : findSources(from);
  const text = [
    "# Isoglot's settings for this project. `isoglot sync` translates the sources, and\n" +
      "# `isoglot config --all` lists every setting. Keep keys in .env, out of version control.\n",
    `${stringify({ version: 1, from, to }).trimEnd()}\n`,
    sources.length > 0 ? `${stringify({ sources }).trim()}\n` : EXAMPLE_SOURCE,
  ];
  await writeAtomically(PROJECT_FILE, text.join("\n"));
  print(PROJECT_FILE);
  const lacking = [to.length === 0 && "target languages", sources.length === 0 && "sources"]
    .filter(Boolean)
    .join(" and ");
  tell(lacking ? `Add the ${lacking} to it, then run \`isoglot sync\`.` : "Run `isoglot sync` to translate.");
}

export function define(command: Command): void {
  command
    .argument("[source...]", "Files, folders or globs to translate; the usual ones are found when absent")
    .option("-o, --out <pattern>", "Where their translations go");
  addSettingFlags(command, (key) => key === "to" || key === "from").action(init);
}
