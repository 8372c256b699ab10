import { InlineBuilder, type Message, type MessageSyntax, type TagMarkup } from "@isoglot/model";
import { mayHoldPlaceholder, pairEndOf, placeholderPattern, type StrictSyntax } from "@isoglot/text";

/** A piece of a message: words, or something that comes back as it is. */
export type Token = { words: string } | { code: string } | { divider: string };

const patterns = new Map<StrictSyntax | undefined, RegExp>();

function patternFor(strict: StrictSyntax | undefined): RegExp {
  const pattern =
    patterns.get(strict) ??
    new RegExp(String.raw`(${placeholderPattern("message", strict)})|\||\n[ \t\r]*\n`, "gu");
  patterns.set(strict, pattern);
  return pattern;
}

const USUAL_GRAMMARS: Partial<Record<MessageSyntax, StrictSyntax>> = {
  printf: "printf",
  python: "printf",
  braces: "braces",
};

/** Splits a message at its placeholders, at the bars between plural forms, and between paragraphs. */
export function tokenize(text: string, syntax?: MessageSyntax, grammar?: StrictSyntax): Token[] {
  if (!mayHoldPlaceholder(text)) return [{ words: text }];
  const pattern = patternFor(grammar ?? (syntax && USUAL_GRAMMARS[syntax]));
  const tokens: Token[] = [];
  let position = 0;
  // `matchAll` would copy the pattern, and look it up by its long source each time.
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    if (match.index > position) tokens.push({ words: text.slice(position, match.index) });
    tokens.push(match[1] ? { code: match[0] } : { divider: match[0] });
    position = match.index + match[0].length;
  }
  if (position < text.length) tokens.push({ words: text.slice(position) });
  return tokens;
}

export function countPlaceholders(text: string): number {
  return tokenize(text).filter((token) => "code" in token).length;
}

/** The message as a reader sees it, with a space for each placeholder. */
export function wordsOf(tokens: readonly Token[]): string {
  return tokens.map((token) => ("words" in token ? token.words : " ")).join("");
}

const textOf = (token: Token) =>
  "words" in token ? token.words : "code" in token ? token.code : token.divider;

/** The index of the closing tag, by the index of each opening tag that has one. */
function pairTags(tokens: readonly Token[]): Map<number, number> {
  const pairs = new Map<number, number>();
  const open: { name: string; index: number }[] = [];
  for (const [index, token] of tokens.entries()) {
    if ("divider" in token) open.length = 0;
    const end = "code" in token && pairEndOf(token.code, (name) => open.some((entry) => entry.name === name));
    if (!end) continue;
    const { name, closes } = end;
    if (!closes) open.push({ name, index });
    // A pair of the file's own tags must stay properly nested, whatever stray HTML lies across it.
    const barrier = open.findLastIndex((entry) => entry.name === name || /^g\d+$/.test(entry.name));
    const depth = /^g\d+$/.test(name) ? open.findLastIndex((entry) => entry.name === name) : barrier;
    const opener = closes ? open[depth] : undefined;
    if (opener?.name !== name) continue;
    pairs.set(opener.index, index);
    open.length = depth;
  }
  return pairs;
}

function tagged(tokens: readonly Token[]): { text: string; tags: TagMarkup[] } {
  const builder = new InlineBuilder<TagMarkup>((literal) => literal);
  const pairs = pairTags(tokens);
  const closing = new Set(pairs.values());
  for (const [index, token] of tokens.entries()) {
    const closer = tokens[pairs.get(index) ?? -1];
    if (closer) builder.open({ open: textOf(token), close: textOf(closer) });
    else if (closing.has(index)) builder.close();
    else if ("code" in token) builder.atom(token.code);
    else builder.text(textOf(token));
  }
  return builder.finish();
}

/** The stretches between dividers. A divider inside a span of the file's own markup divides nothing. */
function divide(tokens: readonly Token[]): (Token[] | string)[] {
  const parts: (Token[] | string)[] = [];
  let current: Token[] = [];
  let depth = 0;
  for (const token of tokens) {
    if ("code" in token && /^<\/?g\d+>$/.test(token.code)) depth += token.code[1] === "/" ? -1 : 1;
    if (!("divider" in token)) current.push(token);
    else if (depth > 0) current.push({ code: token.divider });
    else {
      parts.push(current, token.divider);
      current = [];
    }
  }
  return [...parts, current];
}

/** Adds a segment, and gives its id. `tags` are what its tags stand for. */
export type AddSegment = (text: string, tags: readonly TagMarkup[]) => string;

export interface MessageOptions {
  syntax?: MessageSyntax;
  addSegment: AddSegment;
}

/** Makes a segment of each stretch that has words. The space around it stays out of the translator's hands. */
export function buildMessage(tokens: readonly Token[], { syntax, addSegment }: MessageOptions): Message {
  const message: Message = [];
  for (const part of divide(tokens)) {
    if (typeof part === "string") {
      message.push(part);
      continue;
    }
    const { text, tags } = tagged(part);
    const details = { ...(tags.length > 0 && { tags }), ...(syntax && { syntax }) };
    if (!/\p{L}/u.test(wordsOf(part))) {
      message.push(syntax ? { text, ...details } : part.map(textOf).join(""));
      continue;
    }
    const trimmed = text.trim();
    const start = text.length - text.trimStart().length;
    message.push(
      text.slice(0, start),
      { segment: addSegment(trimmed, tags), ...details },
      text.slice(start + trimmed.length),
    );
  }
  return message.filter((piece) => piece !== "");
}
