import { existsSync } from "node:fs";
import { extname } from "node:path";
import { IsoglotError } from "@isoglot/model";
import { writeAtomically } from "@isoglot/platform/files";
import { stringify } from "yaml";

/** Where the glossary commands look when no glossary is named. `init` writes the first. */
export const USUAL_GLOSSARIES = ["yaml", "yml", "csv", "json", "xlsx"].map((ending) => `glossary.${ending}`);

const EXAMPLES = [
  { term: "Isoglot", keep: true, do_not_use: ["IsoGlot"], severity: "auto-fix" },
  {
    term: "sign in",
    do_not_use: ["log in", "log on"],
    severity: "warn",
    note: "The verb, on buttons and in help.",
  },
  { term: "allowlist", do_not_use: ["whitelist"], severity: "block" },
];

const YAML_HEADER = `# Replace these examples with your own terms.
# keep: the term stays as it is in every language. de, fr, pt-BR: its translations.
# do_not_use: forbidden variants, as a list or by language.
# severity: block fails \`isoglot glossary check\`, warn is only reported, and
# auto-fix is replaced by \`isoglot glossary fix\`.
`;

function starterText(extension: string, languages: readonly string[]): string {
  const stubs = Object.fromEntries(languages.map((language) => [language, ""]));
  const terms = EXAMPLES.map((example) => (example.keep ? example : { ...example, ...stubs }));
  if (extension === ".yaml" || extension === ".yml") return YAML_HEADER + stringify({ terms });
  if (extension === ".json") return `${JSON.stringify({ terms }, null, 2)}\n`;
  if (extension !== ".csv")
    throw new IsoglotError("usage", "A new glossary's name ends in .yaml, .json or .csv.");
  const rows = EXAMPLES.map(({ term, keep, do_not_use, severity, note = "" }) =>
    [
      term,
      keep ? "yes" : "",
      do_not_use.join("; "),
      severity,
      note && `"${note}"`,
      ...Object.values(stubs),
    ].join(),
  );
  // Without the byte-order mark Excel misreads UTF-8.
  return `\ufeff${[["term,keep,do_not_use,severity,note", ...languages].join(), ...rows].join("\n")}\n`;
}

export async function writeStarter(path: string, languages: readonly string[]): Promise<void> {
  if (existsSync(path)) throw new IsoglotError("conflict", `${path} already exists.`);
  await writeAtomically(path, starterText(extname(path).toLowerCase(), languages));
}
