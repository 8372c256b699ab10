// What is asked of a translation that a person wrote. The web page asks the same while they type.
import { findTagFault, hasWords, parseInline, printInline, stripTags } from "./inline-tags.js";
import type { Warning } from "./warnings.js";

const isBlank = (text: string) => !/[^\s\p{Cf}]/u.test(stripTags(text));

/** Tags alone are no translation of words: the paragraph would vanish. */
export const isEmptied = (source: string, text: string): boolean =>
  !text.trim() || (isBlank(text) && !isBlank(source));

/** Says what is wrong with a person's translation. They may give up a span, as any translation may. */
export function findEditFault(source: string, text: string): string | undefined {
  if (isEmptied(source, text)) return "it is empty";
  const kept = parseInline(source).filter(
    (token) => token.kind === "text" || token.kind === "atom" || text.includes(`<g${token.id}>`),
  );
  return findTagFault(printInline(kept), text);
}

/** The words of each span that holds anything, by its number. */
function filledSpans(text: string): Map<number, string> {
  const spans = new Map<number, string>();
  const open = new Set<number>();
  for (const token of parseInline(text)) {
    if (token.kind === "open") open.add(token.id);
    else if (token.kind === "close") open.delete(token.id);
    else if (token.kind === "atom" || token.text.trim())
      for (const id of open) spans.set(id, (spans.get(id) ?? "") + (token.kind === "text" ? token.text : ""));
  }
  return spans;
}

/** Flags the links and formatting that a person's translation has left around nothing. */
export function findLostSpans(source: string, text: string): Warning | undefined {
  if (!source.includes("<g")) return undefined;
  const kept = filledSpans(text);
  const lost = [...filledSpans(source)].filter(([id]) => !kept.has(id));
  if (lost.length === 0) return undefined;
  const quoted = lost.flatMap(([, words]) => (words.trim() ? `“${words.trim()}”` : [])).join(" and ");
  const message = `The link or formatting${quoted && ` of ${quoted}`} is on no word of the translation.`;
  return { code: "formatting-lost", message };
}

const lettersOf = (text: string) => stripTags(text).replace(/\P{L}/gu, "");

/** Whether a translation has just the words of its source. */
export const repeatsSource = (source: string, text: string): boolean =>
  hasWords(source) && lettersOf(source) === lettersOf(text);
