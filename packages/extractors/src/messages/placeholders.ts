import { InlineBuilder, type Message, type MessageSyntax, type TagMarkup } from "@isoglot/model";

/** A piece of a message: words, or something that comes back as it is. */
export type Token = { words: string } | { code: string } | { divider: string };

const PRINTF = String.raw`%(?:\d+\$|\([^()\s]+\)|<\w+>)?[-+#0^_,']*(?:\d+|\*)?(?:\.(?:\d+|\*))?(?:hh?|ll?|[zjL])?[a-zA-Z@]`;

const CODE = [
  // Markup of the file itself, which a reader has already turned into inline tags, and HTML.
  String.raw`<\/?[A-Za-z\d][\w:.-]*(?:\s[^<>]{0,1000})?\/?>|<%[^]{0,500}?%>|&(?:#\d+|#x[\da-fA-F]+|[A-Za-z]\w{1,31});`,
  String.raw`\{\{\{[^{}]*\}\}\}|\{\{[^{}]*\}\}|\{%[^]{0,500}?%\}|\{'[^']*'\}`,
  String.raw`[%$#]?\{[^\s{}"]*\}|\{ ?[\w.$-]+ ?(?:[,:](?:[^{}"\n]|\{[^{}]*\})*)?\}`,
  // Nested keys of i18next and Vue, and arguments of Chrome and Laravel.
  String.raw`\$t\([^()]*\)|@(?:\.\w+)?:[\w.-]*\w|\$\w+\$|\$\d\b|\$\$|(?<![^\s("'])(?::[a-z][a-z_]+\b(?!:))`,
  // Symfony, printf and Qt. In "100%sure" there is none.
  String.raw`%%|(?<!\d)(?:%[A-Za-z_]\w{2,}%|${PRINTF}|%\d\b)|(?<=^|\|)[[\]][-\d]+, ?(?:\d+|\*|Inf)[[\]]`,
  String.raw`\`[^\`\n]+\`|(?<=\])\([^()\s]+\)|\b[a-z]{2,10}:\/\/[^\s<>"]*[^\s<>".,;:!?)']|[^\P{Cc}\t\n\r]`,
]
  .join("|")
  .replaceAll("\\`", "`");

/** Where a program is known to read every percent sign, nothing that it would take for a directive is words. */
const STRICT_PRINTF = `%%|%[\\d$]*<PRI\\w+>|${PRINTF}|`;
const PATTERNS = {
  any: new RegExp(String.raw`(${CODE})|\||\n[ \t\r]*\n`, "gu"),
  printf: new RegExp(String.raw`(${STRICT_PRINTF}${CODE})|\||\n[ \t\r]*\n`, "gu"),
  braces: new RegExp(String.raw`(\{\{|\}\}|\{[^{}]*\}|${CODE})|\||\n[ \t\r]*\n`, "gu"),
};
const MAY_HOLD_CODE = /[<&{}%$@:|`(\p{Cc}[\]]/u;

/** Splits a message at its placeholders, at the bars between plural forms, and between paragraphs. */
export function tokenize(text: string, syntax?: MessageSyntax): Token[] {
  if (!MAY_HOLD_CODE.test(text)) return [{ words: text }];
  const pattern =
    PATTERNS[syntax === "printf" || syntax === "python" ? "printf" : syntax === "braces" ? syntax : "any"];
  const tokens: Token[] = [];
  let position = 0;
  for (const match of text.matchAll(pattern)) {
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
    const [, slash, name] = ("code" in token && /^<(\/?)([\w:.-]+)[^<>]*(?<!\/)>$/.exec(token.code)) || [];
    if (!name) continue;
    if (!slash) open.push({ name, index });
    // A pair of the file's own tags must stay properly nested, whatever stray HTML lies across it.
    const barrier = open.findLastIndex((entry) => entry.name === name || /^g\d+$/.test(entry.name));
    const depth = /^g\d+$/.test(name) ? open.findLastIndex((entry) => entry.name === name) : barrier;
    const opener = slash ? open[depth] : undefined;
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

export interface MessageOptions {
  syntax?: MessageSyntax;
  /** Adds a segment, and gives its id. */
  addSegment(text: string): string;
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
      { segment: addSegment(trimmed), ...details },
      text.slice(start + trimmed.length),
    );
  }
  return message.filter((piece) => piece !== "");
}
