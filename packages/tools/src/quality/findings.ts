import { isAbsolute, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { readVersion } from "@isoglot/platform/version";

/** Stable names: programs branch on them. */
export const RULES = {
  "forbidden-term": "A variant that the glossary forbids",
  unreadable: "A file that could not be checked",
  missing: "Text of the source with no translation",
  extra: "Text with no counterpart in the source",
  "plural-form": "A plural form that the target language has, and the translation lacks",
  untranslated: "Text left as it is in the source",
  "mixed-language": "Text that is wholly or partly in another language",
  "repeated-phrase": "A phrase repeated as it is not in the source",
  "numbers-changed": "A number of the source that the translation lacks",
  placeholder: "A placeholder, piece of code or address that is lost, changed or new",
  heading: "A heading that is lost, new or at another level",
  anchor: "A link within the document that leads nowhere",
  "odd-length": "A translation far longer or shorter than its source",
  "glossary-miss": "A term not translated as the glossary says",
  judge: "A low score from the LLM",
  "back-translation": "A translation that comes back unlike its source",
} as const;

export type Rule = keyof typeof RULES;

/** Only `block` fails a gate by default. */
export const SEVERITIES = ["block", "warn", "auto-fix"] as const;

export type Severity = (typeof SEVERITIES)[number];

export interface Finding {
  rule: Rule;
  severity: Severity;
  message: string;
  file: string;
  line?: number;
  column?: number;
  /** The key path, slide or cell, where a line does not say it all. */
  place?: string;
}

/** What a check says, before it is given a place. */
export type Fault = Pick<Finding, "rule" | "severity" | "message">;

const LEVELS: Record<Severity, string> = { block: "error", warn: "warning", "auto-fix": "note" };

function locationOf({ file, line, column, place }: Finding) {
  const uri = isAbsolute(file) ? pathToFileURL(file).href : file.split(sep).map(encodeURIComponent).join("/");
  return {
    // Code scanning shows no result without a line.
    physicalLocation: { artifactLocation: { uri }, region: { startLine: line ?? 1, startColumn: column } },
    logicalLocations: place === undefined ? undefined : [{ fullyQualifiedName: place }],
  };
}

/** A SARIF 2.1.0 log. */
export function toSarif(findings: readonly Finding[]) {
  const rules = [...new Set(findings.map(({ rule }) => rule))].map((id) => ({
    id,
    shortDescription: { text: RULES[id] },
  }));
  const results = findings.map((finding) => ({
    ruleId: finding.rule,
    level: LEVELS[finding.severity],
    message: { text: finding.message },
    locations: [locationOf(finding)],
  }));
  const tool = { driver: { name: "Isoglot", version: readVersion(), rules } };
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool, columnKind: "utf16CodeUnits", results }],
  };
}

const QUOTED_CHARACTERS = 60;

/** The start of a text, for a message. */
export function quoted(text: string): string {
  const characters = [...text.replace(/\s+/g, " ").trim()];
  const rest = characters.length > QUOTED_CHARACTERS ? "…" : "";
  return `"${characters.slice(0, QUOTED_CHARACTERS).join("")}${rest}"`;
}
