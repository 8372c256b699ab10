/**
 * `<g1>…</g1>` wraps a span and `<x2/>` stands for something that must come back unchanged.
 * Both kinds share one numbering, from 1 in each segment. Nothing else in a text is escaped.
 */
export type InlineToken =
  | { kind: "text"; text: string }
  | { kind: "open"; id: number }
  | { kind: "close"; id: number }
  | { kind: "atom"; id: number };

const TAG = /<g(\d+)>|<\/g(\d+)>|<x(\d+)\/>/g;

export function parseInline(text: string): InlineToken[] {
  if (!text.includes("<")) return text ? [{ kind: "text", text }] : [];
  const tokens: InlineToken[] = [];
  let position = 0;
  for (const match of text.matchAll(TAG)) {
    if (match.index > position) tokens.push({ kind: "text", text: text.slice(position, match.index) });
    const [tag, open, close, atom] = match;
    tokens.push({ kind: open ? "open" : close ? "close" : "atom", id: Number(open ?? close ?? atom) });
    position = match.index + tag.length;
  }
  if (position < text.length) tokens.push({ kind: "text", text: text.slice(position) });
  return tokens;
}

function printToken(token: InlineToken): string {
  switch (token.kind) {
    case "text":
      return token.text;
    case "open":
      return `<g${token.id}>`;
    case "close":
      return `</g${token.id}>`;
    case "atom":
      return `<x${token.id}/>`;
  }
}

export function printInline(tokens: readonly InlineToken[]): string {
  return tokens.map(printToken).join("");
}

export function stripTags(text: string, replacement = ""): string {
  return text.replace(TAG, replacement);
}

/** Whether a text holds anything that a translator could change. */
export function hasWords(text: string): boolean {
  return /\p{L}/u.test(stripTags(text));
}

/** Splits raw text around whatever looks like a tag: the odd items are those look-alikes. */
export function splitAtLookalikes(text: string): string[] {
  if (!text.includes("<")) return [text];
  return text.split(/(<\/?g\d+>|<x\d+\/>)/);
}

/**
 * Says how a translation's tags differ from the source's, or nothing when they agree: each tag
 * as often as in the source, and spans properly nested. Order is free.
 */
export function findTagFault(source: string, translation: string): string | undefined {
  if (!source.includes("<") && !translation.includes("<")) return undefined;
  const missing = new Map<string, number>();
  for (const tag of source.match(TAG) ?? []) missing.set(tag, (missing.get(tag) ?? 0) + 1);
  const open: number[] = [];
  for (const token of parseInline(translation)) {
    if (token.kind === "text") continue;
    const tag = printToken(token);
    const count = missing.get(tag);
    if (count === undefined) return `${tag} is not in the source`;
    if (count === 0) return `${tag} is repeated`;
    missing.set(tag, count - 1);
    if (token.kind === "open") open.push(token.id);
    if (token.kind === "close" && open.pop() !== token.id) return `${tag} closes out of turn`;
  }
  for (const [tag, count] of missing) if (count > 0) return `${tag} is missing`;
  return undefined;
}
