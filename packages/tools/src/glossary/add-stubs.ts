// Adds empty translations to a glossary for a person to fill. Every other byte of the file stays.
import { extname } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Edit, Entry } from "@isoglot/extractors/messages";
import { IsoglotError, isSameLanguage, lineEndOf } from "@isoglot/model";
import { localeFormatOf } from "@isoglot/pipeline";
import { readBytes } from "@isoglot/platform/files";
import { writeWithBackup } from "@isoglot/project/backups";
import { fillSlots } from "@isoglot/renderers/splice";
import { decodeText, encodeAs } from "@isoglot/text/encoding";
import { parseTable } from "@isoglot/text/table";
import type { Term } from "@isoglot/translator/glossary";
import { findHeader, parseGlossary, readField } from "@isoglot/translator/glossary";
import type { Coverage } from "./coverage.js";

interface Stubs {
  edits: Edit[];
  count: number;
}

function namesTranslation(name: string, language: string): boolean {
  const field = readField(name);
  return field?.name === "translation" && !!field.language && isSameLanguage(field.language, language);
}

/** An empty cell is a stub already, so a table needs only the columns that it lacks. */
function tableStubs(text: string, gaps: readonly Coverage[]): Stubs {
  const comments = /^(?:(?:#[ \t][^\r\n]*)?(?:\r\n?|\n))*/.exec(text)?.[0].length ?? 0;
  const { rows, separator } = parseTable(text.slice(comments), ",");
  const headerAt = findHeader(rows.map((row) => row.map(({ value }) => value)));
  const header = rows[headerAt];
  const lacking = gaps.filter(
    ({ language }) => !header?.some(({ value }) => namesTranslation(value, language)),
  );
  if (!header || lacking.length === 0) return { edits: [], count: 0 };
  const width = rows.slice(headerAt).reduce((most, row) => Math.max(most, row.length), 0);
  const edits = rows.slice(headerAt).map((row): Edit => {
    const end = comments + (row.at(-1)?.end ?? 0);
    const cells = lacking.map(({ language }) => separator + (row === header ? language : ""));
    return { start: end, end, text: separator.repeat(width - row.length) + cells.join("") };
  });
  return { edits, count: lacking.reduce((sum, { missing }) => sum + missing.length, 0) };
}

/** The map that holds each term's translations: its entry, or the `translations` in that. */
function holdersIn(entry: Entry, holders = new Map<string, Entry>()): Map<string, Entry> {
  const { children = [] } = entry;
  const field = (name: string) =>
    children.find((child) => !entry.list && readField(child.name)?.name === name);
  const translations = children.find(
    (child) => child.children?.length && /^translations?$/i.test(child.name),
  );
  const name =
    (field("term") ?? (/^\d*$/.test(entry.name) ? field("translation") : undefined))?.string?.text ??
    entry.name;
  if (children.length > 0 && !entry.list && !holders.has(name.trim()))
    holders.set(name.trim(), translations ?? entry);
  for (const child of children) holdersIn(child, holders);
  return holders;
}

function insertion(text: string, holder: Entry, members: string[]): Edit[] {
  const last = holder.children?.at(-1);
  if (!last) return [];
  const prefix = text.slice(text.lastIndexOf("\n", last.start) + 1, last.start);
  const isOnOwnLine = /^[\s-]*$/.test(prefix);
  const gap = isOnOwnLine ? lineEndOf(text) + prefix.replaceAll("-", " ") : " ";
  const valueEnd = last.start + text.slice(last.start, last.end).trimEnd().length;
  // In YAML's block style, a comment stays on the line that it is about.
  const end = holder.commas ? valueEnd : valueEnd + (/^[^\r\n]*/.exec(text.slice(valueEnd))?.[0].length ?? 0);
  return [
    { start: end, end, text: members.map((member) => (holder.commas ? "," : "") + gap + member).join("") },
  ];
}

async function treeStubs(text: string, mime: string, gaps: readonly Coverage[]): Promise<Stubs> {
  const catalog = (await localeFormatOf(mime)?.extractor())?.catalogFormat.read(text, { mime });
  const holders = catalog && holdersIn(catalog.root);
  const members = new Map<Entry, string[]>();
  for (const { language, missing } of gaps) {
    for (const holder of missing.flatMap((term) => holders?.get(term) ?? [])) {
      if (holder.children?.some(({ name }) => namesTranslation(name, language))) continue;
      const member = mime === "application/json" ? `"${language}": ""` : `${language}: ""`;
      members.set(holder, [...new Set([...(members.get(holder) ?? []), member])]);
    }
  }
  const edits = [...members].flatMap(([holder, own]) => insertion(text, holder, own));
  return { edits, count: [...members.values()].flat().length };
}

/** Returns how many stubs were added, or in a dry run would be. A workbook gets none. */
export async function addStubs(
  path: string,
  terms: readonly Term[],
  coverage: readonly Coverage[],
  dryRun: boolean,
) {
  const bytes = await readBytes(path);
  const gaps = coverage.filter(({ missing }) => missing.length > 0);
  if (gaps.length === 0 || bytes.toString("latin1", 0, 2) === "PK") return 0;
  const extension = extname(path).toLowerCase();
  const { text, encoding } = decodeText(bytes);
  const mime = /^\.ya?ml$/.test(extension) ? "application/yaml" : /^\s*[{[]/.test(text) && "application/json";
  const { edits, count } = mime ? await treeStubs(text, mime, gaps) : tableStubs(text, gaps);
  if (count === 0) return 0;
  const written =
    encodeAs(
      fillSlots(text, edits, (edit) => edit.text),
      encoding,
    ) ?? bytes;
  const reread = await parseGlossary(Buffer.from(written), extension).catch(() => undefined);
  if (!isDeepStrictEqual(reread, terms))
    throw new IsoglotError(
      "invalid-output",
      `Stubs would change what ${path} says, so it was left as it is.`,
    );
  // Stubs are only added, so nothing of the old file is lost.
  if (!dryRun) await writeWithBackup(path, written, 0, { expected: bytes, canRemake: () => true });
  return count;
}
