import type { Definition, Identification, Proofreading, StyleComparison } from "@isoglot/tools/language";
import { markChanges } from "@isoglot/tools/language";
import { formatTable } from "../terminal/table.js";

/** Rows of a table: the label, and the values one under another. There are none without a value. */
function field(label: string, ...values: string[]): string[][] {
  return values.filter(Boolean).map((value, index) => [index === 0 ? `${label}:` : "", value]);
}

const exampleLines = (examples: Definition["entries"][number]["examples"]) =>
  examples.flatMap(({ translation, source }) => [translation, source && `  ${source}`]);

export function describeDefinition({ term, entries, labels }: Definition): string {
  if (entries.length === 0) return `No entry was found for "${term}".`;
  const tables = entries.map((entry) => {
    const alternatives = entry.alternatives.map(({ text, reading }) =>
      reading ? `${text} (${reading})` : text,
    );
    return formatTable([
      ...field(labels.translation, entry.translation),
      ...field(labels.reading, entry.reading),
      ...field(labels.partOfSpeech, entry.partOfSpeech),
      ...field(labels.alternatives, alternatives.join(", ")),
      ...field(labels.inflections, ...entry.inflections.map(({ form, text }) => `${text} (${form})`)),
      ...field(labels.usage, entry.usage),
      ...field(labels.examples, ...exampleLines(entry.examples)),
    ]);
  });
  return tables.join("\n\n");
}

export function describeProofreading({ corrected, changes, reasons, labels }: Proofreading): string {
  const rows = markChanges(corrected.trimEnd(), changes, process.stdout.columns || undefined);
  const lines = rows.flatMap(({ text, markers }) => (markers ? [text, markers] : [text]));
  if (changes.length === 0) return [...lines, "", labels.unchanged].join("\n");
  const explained = reasons.length > 0 ? ["", `${labels.reasons}:`, ...reasons.map((why) => `- ${why}`)] : [];
  return [...lines, ...explained].join("\n");
}

export function describeStyles({ styles, labels }: StyleComparison): string {
  const blocks = styles.map(({ style, chosen, translation, reading, reason, examples }) => {
    const notes = formatTable([
      ...field(labels.reading, reading),
      ...field(labels.reason, reason),
      ...field(labels.examples, ...exampleLines(examples)),
    ]);
    return `[${style}]${chosen ? " *" : ""} ${translation}\n${notes.replace(/^/gm, "  ")}`.trimEnd();
  });
  return blocks.join("\n\n");
}

export function describeIdentification(found: Identification): string {
  const { language, name, nativeName, script, confidence, reliable } = found;
  return formatTable([
    ...field("Language", name === nativeName ? name : `${name} (${nativeName})`),
    ...field("Code", language),
    ...field("Script", script),
    ...field("Confidence", `${confidence.toFixed(2)}${reliable ? "" : " (a guess)"}`),
  ]);
}
