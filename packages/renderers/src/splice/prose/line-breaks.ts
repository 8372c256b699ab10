import { type LineBreak, type Markup, parseInline, printInline, stripTags } from "@isoglot/model";

/** Stands for a line break until the words are escaped. No translation holds it by then. */
export const BREAK = "\u0000";

/** Drops control characters, and halves of surrogate pairs, which no encoding can write. */
export function withoutControls(text: string): string {
  return text.replace(/[^\P{Cc}\t\n\r]|[\p{Cs}\ufffe\uffff]/gu, "");
}

export function onOneLine(text: string): string {
  return text.replace(/(?<![ \t])[ \t]*[\r\n\u2028\u2029]\s*/g, " ");
}

/**
 * Marks the space nearest to each place where the source had a line end, so that a translation keeps
 * the source's shape whether that was wrapped to a width or by sentence.
 */
export function markBreaks(text: string, breaks: readonly LineBreak[]): { text: string; used: Markup[] } {
  if (breaks.length === 0) return { text, used: [] };
  const plain = stripTags(text);
  const spaces = [...plain.matchAll(/ /g)].map(({ index }) => index);
  const chosen = new Map<number, Markup>();
  let next = 0;
  for (const [share, markup] of breaks) {
    const distance = (index: number) => Math.abs((spaces[index] ?? Infinity) - share * plain.length);
    while (distance(next + 1) < distance(next)) next++;
    const space = spaces[next];
    if (space !== undefined) chosen.set(space, markup);
  }
  let offset = 0;
  const tokens = parseInline(text).map((token) => {
    if (token.kind !== "text") return token;
    const marked = token.text.replace(/ /g, (space, index: number) =>
      chosen.has(offset + index) ? BREAK : space,
    );
    offset += token.text.length;
    return { ...token, text: marked };
  });
  return { text: printInline(tokens), used: [...chosen.values()] };
}
