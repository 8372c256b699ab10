import { type InlineToken, type ProseTextSlot, parseInline } from "@isoglot/model";
import { startsWithAddress } from "@isoglot/text";
import { isSpan, type SlotContext } from "../slot-writer.js";
import { respell } from "./escapes.js";
import { BREAK } from "./line-breaks.js";

/** Words not yet escaped, or markup as it will be written. */
interface Part {
  kind: InlineToken["kind"];
  id?: number;
  text: string;
}

const EMPHASIS: Record<string, string> = {
  "*": "em",
  _: "em",
  "**": "strong",
  __: "strong",
  "~": "del",
  "~~": "del",
};

/** What would start a block of its own at the start of a line. */
const BLOCK_START =
  /^(?:#{1,6}(?:\s|$)|>|[-+*](?:\s|$)|\d{1,9}[.)](?:\s|$)|[-=_*|: \t]+$|```|~~~|\$\$|:::|!!! |\[\^[^\]]*\]:)/;
const HTML_BLOCK_START = /^<(?!\/?(?:a|b|i|em|strong|code|kbd|span|img|sub|sup)\b.*>.*\S|\w+:)/i;

/** Characters that could be markup where they stand. The ends of a stretch of words may touch anything. */
const ALWAYS_SPECIAL = [
  String.raw`\\(?![\p{L}\p{N} ])`,
  "`",
  String.raw`(?<! )\*|\*(?! )`,
  String.raw`(?<![\p{L}\p{N}]_*)_(?<! _(?= ))|_(?!_*[\p{L}\p{N}])(?<! _(?= ))`,
  String.raw`&(?=#?\w+;)`,
].join("|");

const isSpace = (character: string) => character === "" || character === BREAK || /\s/.test(character);
const isPunctuation = (character: string) => /[\p{P}\p{S}]/u.test(character);

function partsOf(text: string, slot: ProseTextSlot, context: SlotContext): Part[] {
  return parseInline(text).map((token) => {
    if (token.kind === "text") return { ...token };
    const tag = slot.tags?.[token.id - 1] ?? "";
    const markup = isSpan(tag) ? (token.kind === "close" ? tag.close : tag.open) : tag;
    // Text that only looks like one of our tags would be an HTML tag here.
    const isLookalike = token.kind === "atom" && typeof markup === "string";
    return { ...token, text: isLookalike ? `\\${markup}` : context.markup(markup) };
  });
}

/** Emphasis cannot begin or end with a space, nor be empty. */
function tidySpans(text: string, slot: ProseTextSlot, context: SlotContext): string {
  const isEmphasis = (id: string) => {
    const tag = slot.tags?.[Number(id) - 1];
    return tag !== undefined && isSpan(tag) && Object.hasOwn(EMPHASIS, context.markup(tag.open));
  };
  const tidied = text
    .replace(/<g(\d+)>([\s\0]+)/g, (all, id: string, space: string) =>
      isEmphasis(id) ? `${space}<g${id}>` : all,
    )
    .replace(/([\s\0]+)<\/g(\d+)>/g, (all, space: string, id: string) =>
      isEmphasis(id) ? `</g${id}>${space}` : all,
    )
    .replace(/<g(\d+)><\/g\1>/g, (all, id: string) => (isEmphasis(id) ? "" : all));
  return tidied === text ? text : tidySpans(tidied, slot, context);
}

const keyOf = (label: string) =>
  label
    .replace(/[\s\0>]+/g, " ")
    .trim()
    .toLowerCase()
    .toUpperCase();

let lastSearched: { source: string; keys: ReadonlySet<string> } | undefined;

/** The keys that a document may define links for. Each of its paragraphs asks, so the last answer is kept. */
function definedKeys(source: string): ReadonlySet<string> {
  if (lastSearched?.source !== source) {
    const keys = [...source.matchAll(/\[([^[\]]*)\]:/g)].map(([, label = ""]) => keyOf(label));
    lastSearched = { source, keys: new Set(keys) };
  }
  return lastSearched.keys;
}

/** Where words hold a pair of brackets that cannot become a link, and so can stay as they are. */
function harmlessBrackets(words: string, touchesNext: boolean, source: string): Set<number> {
  const offsets = new Set<number>();
  for (const { 0: pair, 1: label = "", index } of words.matchAll(
    /(?<!^(?=\[[ xX]\]))\[([^[\]^\\]*)\](?![([:])/g,
  )) {
    const end = index + pair.length;
    if ((end === words.length && touchesNext) || definedKeys(source).has(keyOf(label))) continue;
    offsets.add(index).add(end - 1);
  }
  return offsets;
}

/** The brackets among the words in their order, each closing one with any mark that could make a link of it. */
function bracketShape(parts: readonly Part[]): string {
  const shapes = parts.flatMap(({ kind, text }, index) =>
    kind === "text"
      ? ((text + (parts[index + 1]?.text.charAt(0).replace(/[[\]]/, "(") ?? "")).match(
          /!?\[|\][(:]?|(?<=\])\[/g,
        ) ?? [])
      : [],
  );
  return shapes.join("");
}

/**
 * Brackets that the source leaves bare may mean something to its generator: a citation, a span, a link to another
 * file's definition. They stay bare where the translation has them alike, and they cannot begin a link or a task.
 */
function keepsBareBrackets(parts: readonly Part[], slot: ProseTextSlot, context: SlotContext): boolean {
  const shape = bracketShape(parts);
  if (!shape || slot.spellings?.["["] || slot.spellings?.["]"]) return false;
  if (shape !== bracketShape(partsOf(context.sourceText(slot.segment), slot, context))) return false;
  const written = parts
    .map(({ kind, text }) => (kind === "text" ? text : text.replace(/[[\]]/g, " ")))
    .join("");
  if (/^\[(?:[^\]]*\]:|[ xX]\])/.test(written)) return false;
  const words = parts.map(({ kind, text }) => (kind === "text" ? text : " ")).join("");
  if (/\]\((?:<|\S*\))/.test(words)) return false;
  const keys = definedKeys(context.source);
  return ![...written.matchAll(/\[([^[\]]*)\]/g)].some(([, label = ""]) => keys.has(keyOf(label)));
}

function specialsFor(text: string, slot: ProseTextSlot): string {
  const patterns = [ALWAYS_SPECIAL, slot.mdx ? "[<{}]" : String.raw`<(?![\s\d=])`];
  if (slot.syntax === "markdown-cell" || slot.syntax === "markdown-label") patterns.push(String.raw`\|`);
  if (/~.*~/s.test(text) || slot.tags) patterns.push(String.raw`(?<![ (])~|~(?![ \d])`);
  // Two dollar signs enclose maths, unless the second begins a price.
  if (/\$\S(?:.*\S)?\$(?!\d)|\$\$/s.test(text)) patterns.push(String.raw`\$`);
  return patterns.join("|");
}

function escapeWords(parts: Part[], text: string, slot: ProseTextSlot, context: SlotContext): void {
  const areBare = keepsBareBrackets(parts, slot, context);
  const specials = new RegExp(specialsFor(text, slot), "gu");
  for (const [index, part] of parts.entries()) {
    if (part.kind !== "text") continue;
    const [before = "", after = ""] = [parts[index - 1]?.text, parts[index + 1]?.text];
    const escaped = respell(part.text, slot, specials, (character) => `\\${character}`);
    const harmless = harmlessBrackets(escaped, /^[[(]/.test(after), context.source);
    let words = escaped.replace(/\\.|[[\]]/gs, (found, offset: number) => {
      const stays =
        areBare || found.length > 1 || (harmless.has(offset) && !(offset === 0 && before.endsWith("]")));
      return stays ? found : `\\${found}`;
    });
    if (after.startsWith("[")) words = words.replace(/(?<!\\)!$/, "\\!");
    if (before.endsWith("]")) words = words.replace(index === 1 ? /^[(:]/ : /^\(/, "\\$&");
    // A bare address runs on to the next space, whatever the script.
    if (startsWithAddress(before) && !/^[.,:;!?)'"]*(?:[\s\0]|$)|^\\?[<\]]/.test(words)) words = ` ${words}`;
    if (startsWithAddress(after) && /[\p{L}\p{N}]$/u.test(words)) words += " ";
    part.text = words;
  }
}

/** CommonMark §6.2: whether a run of delimiters can open emphasis. Closing is the same with the sides swapped. */
function flanks(outer: string, inner: string, delimiter: string): boolean {
  const free = isSpace(outer) || isPunctuation(outer);
  return !isSpace(inner) && (free || (delimiter !== "_" && !isPunctuation(inner)));
}

/** The character beside a part, past any further delimiters of the same run. */
function neighbour(parts: Part[], index: number, step: 1 | -1): string {
  const part = parts[index + step];
  if (!part) return "";
  const isSameRun = part.kind === parts[index]?.kind && part.text[0] === parts[index]?.text[0];
  if (isSameRun) return neighbour(parts, index + step, step);
  return (step === 1 ? /^./su : /.$/su).exec(part.text)?.[0] ?? "";
}

/** Where delimiters would show as themselves (`**「語」**と`), writes asterisks for underscores, or HTML. */
function mendEmphasis(parts: Part[]): void {
  const ends = new Map(
    parts.flatMap(({ kind, id }, index) => (kind === "close" ? [[id, index] as const] : [])),
  );
  for (const [start, open] of parts.entries()) {
    const element = open.kind === "open" && Object.hasOwn(EMPHASIS, open.text) && EMPHASIS[open.text];
    if (!element) continue;
    const end = ends.get(open.id) ?? -1;
    const close = parts[end];
    const works = (delimiter: string) =>
      !(parts[start - 1]?.kind === "close" && parts[start - 1]?.text[0] === delimiter) &&
      flanks(neighbour(parts, start, -1), neighbour(parts, start, 1), delimiter) &&
      flanks(neighbour(parts, end, 1), neighbour(parts, end, -1), delimiter);
    if (!close || works(open.text.charAt(0))) continue;
    const isAlone = !parts.some((part) => part.kind === "open" && part.text.startsWith("*"));
    if (open.text.startsWith("_") && isAlone && works("*"))
      open.text = close.text = "*".repeat(open.text.length);
    else [open.text, close.text] = [`<${element}>`, `</${element}>`];
  }
}

function escapeLineStarts(parts: Part[], slot: ProseTextSlot): void {
  for (const [index, part] of parts.entries()) {
    const startsLine =
      index === 0 ? slot.syntax === "markdown" : /\n[ \t>]*$/.test(parts[index - 1]?.text ?? "");
    if (part.kind !== "text" || !startsLine) continue;
    const words = part.text.replace(/^[ \t]+/, "");
    const line = (words + (parts[index + 1]?.text ?? "")).split(BREAK)[0] ?? "";
    part.text = BLOCK_START.test(line) ? words.replace(/^\d*/, "$&\\") : words;
    if (slot.mdx)
      part.text = part.text.replace(/^[ie](?=[mx]port\s)/, (letter) => `&#${letter.charCodeAt(0)};`);
  }
}

/** Whether a line break may stand before this line without ending the paragraph. */
export function mayStartLine(line: string, { mdx }: ProseTextSlot): boolean {
  return !BLOCK_START.test(line) && !HTML_BLOCK_START.test(line) && !(mdx && /^[<{].*[>}]$/.test(line));
}

/** Writes inline Markdown, with a backslash only before what could be read as markup. */
export function writeMarkdown(translation: string, slot: ProseTextSlot, context: SlotContext): string {
  const text = tidySpans(translation, slot, context).trim();
  const parts = partsOf(text, slot, context);
  escapeWords(parts, text, slot, context);
  escapeLineStarts(parts, slot);
  mendEmphasis(parts);
  const written = parts.map((part) => part.text).join("");
  // At the end of a heading, number signs are dropped and braces hold its attributes.
  return slot.syntax === "markdown-heading"
    ? written.replace(/(?<=^|\s)#+$|(?<!\\)\{[#.][^{}]*\}$/, "\\$&")
    : written;
}
