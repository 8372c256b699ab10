import { ANY_LANGUAGE, entryFor, type Term } from "@isoglot/translator/glossary";
import { coverageOf, nameOf } from "./coverage.js";
import { severityOf } from "./variants.js";

const cell = (text = "") => text.replace(/[\\`*_[\]<>|&~$]/g, "\\$&").replace(/\s+/g, " ");

function translationCell({ translations, keep }: Term, language: string): string {
  const text = entryFor(translations, language) ?? translations[ANY_LANGUAGE];
  return text ? cell(text) : keep ? "*kept*" : "**missing**";
}

function forbiddenCell({ doNotUse }: Term): string {
  const lists = Object.entries(doNotUse).map(
    ([language, variants]) => (language === ANY_LANGUAGE ? "" : `${language}: `) + cell(variants.join(", ")),
  );
  return lists.join("; ");
}

/** The glossary as a Markdown table, for people who sign its terms off. */
export function writeReviewTable(terms: readonly Term[], languages: readonly string[]): string {
  const hasUnnamed = languages.length === 0 && terms.some(({ translations }) => translations[ANY_LANGUAGE]);
  const header = ["Term", ...(hasUnnamed ? ["Translation"] : languages), "Do not use", "Severity", "Note"];
  const rows = terms.map((term) => [
    cell(nameOf(term)),
    ...(hasUnnamed
      ? [cell(term.translations[ANY_LANGUAGE])]
      : languages.map((each) => translationCell(term, each))),
    forbiddenCell(term),
    term.inactive ? "not in force" : severityOf(term),
    cell(term.note),
  ]);
  const table = [header, header.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`);
  const coverage = languages
    .map((language) => coverageOf(terms, language))
    .map(({ language, translated, total }) => `- ${language}: ${translated} of ${total} translated`);
  return `${["# Glossary", "", ...table, "", ...coverage].join("\n").trimEnd()}\n`;
}
