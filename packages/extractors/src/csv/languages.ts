// A table with a column for each language: "key,en,de", "Key,English,German", "title_en,title_de".
import { describeLanguage, isSameLanguage, listLanguages, parseLanguageCode } from "@isoglot/model";

export interface LanguageColumn {
  index: number;
  language: string;
  /** What the columns of one text share: the "title_" of "title_en". */
  stem: string;
}

const CODE = "[a-z]{2}(?:[-_][a-z]{2,4})?";
const CODED_NAMES = [
  new RegExp(`^()(${CODE})$`, "i"),
  new RegExp(String.raw`^()[\p{L} ()]+\((${CODE})\)$`, "iu"),
  new RegExp(`^(.{3,}?[_.: -])(${CODE})$`, "i"),
];
/** More often "identifier", "number" and plain words than Indonesian, Norwegian and the rest. */
const DOUBTFUL = /^(?:id|no|to|an|as|or|so|am|be|is|my|os)$/i;

function readName(name: string, asked: readonly string[]): Omit<LanguageColumn, "index"> | undefined {
  for (const pattern of CODED_NAMES) {
    const [, stem = "", code] = pattern.exec(name) ?? [];
    const language = code && parseLanguageCode(code);
    if (language && (!DOUBTFUL.test(code) || asked.includes(language))) return { language, stem };
  }
  const named = listLanguages().find((language) => language.name.toLowerCase() === name.toLowerCase());
  return named && { language: named.tag, stem: "" };
}

export interface LanguageTable {
  /** The columns that are translated from. */
  sources: LanguageColumn[];
  /** The column of a target beside a source, where the table has one. */
  columnFor(source: LanguageColumn, target: string): number | undefined;
  others: number[];
}

/** Nothing, unless a column is named after the source language and stands beside another language or a key. */
export function findLanguageTable(
  names: readonly string[],
  from: string | undefined,
  targets: readonly string[],
): LanguageTable | undefined {
  const columns = names.flatMap((name, index) => {
    // The first column of such a table holds its keys, even where it is named "id".
    const read = readName(name, index > 0 ? [...targets, from ?? ""] : []);
    return read ? { index, ...read } : [];
  });
  const isIn = (language: string) => (column: LanguageColumn) => isSameLanguage(column.language, language);
  const source = from ?? (columns.some(isIn("en")) ? "en" : columns[0]?.language);
  const hasKeys = /^(?:keys?|id|name|identifier|)$/i.test(names[0] ?? "-");
  const sources = [...new Set(columns.map(({ stem }) => stem))].flatMap((stem) => {
    const group = columns.filter((column) => column.stem === stem);
    const own = group.find(({ language }) => language === source) ?? group.find(isIn(source ?? ""));
    return own && (group.length > 1 || (hasKeys && stem === "")) ? own : [];
  });
  if (sources.length === 0) return undefined;
  return {
    sources,
    others: names.flatMap((_, index) => (columns.some((column) => column.index === index) ? [] : index)),
    columnFor({ index, stem }, target) {
      const group = columns.filter((column) => column.stem === stem && column.index !== index);
      const exact = group.find(({ language }) => language === target);
      // A column for "pt" serves "pt-BR" and the other way round, but that of another region does not.
      const isGeneral = (language: string) => [language, target].includes(describeLanguage(target).base);
      return (exact ?? group.filter(isIn(target)).find(({ language }) => isGeneral(language)))?.index;
    },
  };
}

/** The header of a new column for a target, in the manner of the source's. */
export function nameFor(source: LanguageColumn, sourceName: string, target: string): string {
  const own = sourceName.slice(source.stem.length);
  const { name } = describeLanguage(target);
  if (own.endsWith(")")) return `${name}(${target})`;
  if (!new RegExp(`^${CODE}$`, "i").test(own)) return name;
  const code = own.includes("_") ? target.replaceAll("-", "_") : target;
  return source.stem + (own === own.toUpperCase() ? code.toUpperCase() : code);
}
