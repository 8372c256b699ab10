import { lineEndOf } from "@isoglot/model";
import type { Edit } from "../messages/catalog.js";
import type { PoEntry, PoString } from "./parse-po.js";

export function headerField(header: PoEntry | undefined, name: string): string | undefined {
  return new RegExp(`^${name}:(.*)$`, "im").exec(header?.translations[0]?.value ?? "")?.[1]?.trim();
}

/** Strings that together end in a line end, so that no field is cut in two. */
function wholeLines(strings: readonly PoString[]): PoString[] {
  const lines: PoString[] = [];
  for (const string of strings.filter(({ value }) => value !== "")) {
    const last = lines.at(-1);
    if (!last || last.value.endsWith("\n")) lines.push({ ...string });
    else Object.assign(last, { value: last.value + string.value, end: string.end });
  }
  return lines;
}

export function quoteLines(value: string, lineEnd: string): string {
  return value
    .split(/(?<=\n)/)
    .map((line) => JSON.stringify(line))
    .join(lineEnd);
}

/** Sets fields of the header, and leaves its other lines as they are. */
export function setHeaderFields(text: string, header: PoEntry, fields: Record<string, string>): Edit[] {
  const lineEnd = lineEndOf(text);
  const missing = new Map(Object.entries(fields));
  const edits: Edit[] = [];
  for (const { start, end, value } of wholeLines(header.translations[0]?.strings ?? [])) {
    const changed = value.replace(/^([\w-]+):.*$/gm, (line, name: string) =>
      missing.delete(name) ? `${name}: ${fields[name]}` : line,
    );
    if (changed !== value) edits.push({ start, end, text: quoteLines(changed, lineEnd) });
  }
  if (missing.size === 0) return edits;
  const isOpen = /[^\n]$/.test(header.translations[0]?.value ?? "");
  const added = (isOpen ? "\n" : "") + [...missing].map(([name, value]) => `${name}: ${value}\n`).join("");
  return [...edits, { start: header.end, end: header.end, text: lineEnd + quoteLines(added, lineEnd) }];
}

/** Takes the fuzzy flag off an entry, and with it the earlier source that msgmerge noted. */
export function clearFuzzy(text: string, { comments, flags }: PoEntry): Edit[] {
  if (!flags.includes("fuzzy")) return [];
  return comments.flatMap(({ start, end, line }) => {
    const rest = line.startsWith("#,") ? line.replace(/,\s*fuzzy\s*(?=,|$)/, "") : line;
    if ((rest === "#" && line !== "#") || line.startsWith("#|")) {
      return { start, end: end + (text.startsWith("\r\n", end) ? 2 : 1), text: "" };
    }
    return rest === line ? [] : { start, end, text: rest };
  });
}
