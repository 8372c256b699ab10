import {
  hasWords,
  type InlineToken,
  parseInline,
  printInline,
  type Range,
  splitAtLookalikes,
  stripTags,
} from "@isoglot/model";
import { type AccessKey, placeAccessKey, takeAccessKey } from "./access-keys.js";
import { mayHoldPlaceholder, pairEndOf, placeholderPattern } from "./placeholders.js";

/** A segment as a provider sees it: without its edge spaces, and with tags for whatever must not change. */
export interface Protected {
  text: string;
  /** What each added tag stands for, by the tag as it is written. */
  literals: ReadonlyMap<string, string>;
  before: string;
  after: string;
  /** Taken out of the text, and put back into its translation. */
  accessKey?: AccessKey;
  /** What the user's own patterns hid. It changes the answer, so the memory has to know. */
  kept?: string[];
}

export interface ProtectOptions {
  /** Further ranges of the source to hide. */
  ranges?: readonly Range[];
  /** The mark of the access key that the source holds. */
  accessMark?: string;
}

const PROTECTED = new RegExp(placeholderPattern("prose"), "gu");
const CODE_ELEMENT = /^<(code|kbd|samp|tt|var|script|style)(?:\s[^<>]*)?(?<!\/)>$/i;

type Piece = InlineToken | { kind: "literal"; text: string };

function findPlaceholders(text: string): Range[] {
  const ranges: Range[] = [];
  // `matchAll` would copy the pattern, and look it up by its long source each time.
  PROTECTED.lastIndex = 0;
  for (let match = PROTECTED.exec(text); match; match = PROTECTED.exec(text)) {
    const element = CODE_ELEMENT.exec(match[0])?.[1];
    const codeEnd = element ? text.indexOf(`</${element}>`, match.index) : -1;
    if (codeEnd >= 0) PROTECTED.lastIndex = codeEnd + `</${element}>`.length;
    ranges.push({ start: match.index, end: PROTECTED.lastIndex });
  }
  return ranges;
}

/** Ranges that overlap become one literal. */
function splitText(text: string, ranges: Range[]): Piece[] {
  const pieces: Piece[] = [];
  let position = 0;
  for (const { start, end } of ranges.sort((a, b) => a.start - b.start)) {
    const last = pieces.at(-1);
    if (start < position && last?.kind === "literal") last.text += text.slice(position, end);
    else
      pieces.push(
        { kind: "text", text: text.slice(position, start) },
        { kind: "literal", text: text.slice(start, end) },
      );
    position = Math.max(position, end);
  }
  return [...pieces, { kind: "text", text: text.slice(position) }];
}

/** Each closing mark's opening mark. A pair becomes a span, which no translation can turn inside out. */
function pairMarkup(pieces: Piece[]): Map<Piece, Piece> {
  const openers = new Map<Piece, Piece>();
  const levels: { name: string; piece: Piece }[][] = [[]];
  for (const piece of pieces) {
    if (piece.kind === "open") levels.push([]);
    if (piece.kind === "close") levels.pop();
    const open = levels.at(-1);
    if (piece.kind !== "literal" || !open) continue;
    const indexOf = (name: string) => open.findLastIndex((entry) => entry.name === name);
    const end = pairEndOf(piece.text, (name) => indexOf(name) >= 0);
    if (end && !end.closes) open.push({ name: end.name, piece });
    const index = end?.closes ? indexOf(end.name) : -1;
    const [opener] = index < 0 ? [] : open.splice(index);
    if (opener) openers.set(piece, opener.piece);
  }
  return openers;
}

const lastIdOf = (tokens: readonly InlineToken[]) =>
  tokens.reduce((most, token) => (token.kind === "text" ? most : Math.max(most, token.id)), 0);

/** `ranges` are offsets of `text`. */
function hideLiterals(text: string, ranges: readonly Range[]): Pick<Protected, "text" | "literals" | "kept"> {
  const literals = new Map<string, string>();
  const kept: string[] = [];
  const tokens = parseInline(text);
  let offset = 0;
  const pieces = tokens.flatMap((token) => {
    const from = offset;
    offset += printInline([token]).length;
    if (token.kind !== "text") return [token];
    const own = ranges
      .map(({ start, end }) => ({ start: Math.max(start, from) - from, end: Math.min(end, offset) - from }))
      .filter(({ start, end }) => end > start);
    for (const { start, end } of own) kept.push(token.text.slice(start, end));
    return splitText(token.text, [...findPlaceholders(token.text), ...own]);
  });
  const openers = pairMarkup(pieces);
  const paired = new Set(openers.values());
  const ids = new Map<Piece | undefined, number>();
  let lastId = lastIdOf(tokens);
  const printed = pieces.map((piece) => {
    if (piece.kind !== "literal") return printInline([piece]);
    const id = ids.get(openers.get(piece)) ?? ++lastId;
    ids.set(piece, id);
    const tag = printInline([
      { kind: paired.has(piece) ? "open" : openers.has(piece) ? "close" : "atom", id },
    ]);
    literals.set(tag, piece.text);
    return tag;
  });
  return { text: printed.join(""), literals, ...(kept.length > 0 && { kept }) };
}

const NO_LITERALS: Protected["literals"] = new Map();

export function protect(source: string, { ranges = [], accessMark }: ProtectOptions = {}): Protected {
  const core = source.trim();
  const before = source.slice(0, source.length - source.trimStart().length);
  const after = source.slice(before.length + core.length);
  const plain: Protected = { text: core, literals: NO_LITERALS, before, after };
  if (ranges.length === 0 && !accessMark && !mayHoldPlaceholder(stripTags(core))) return plain;
  const inCore = ranges.map(({ start, end }) => ({ start: start - before.length, end: end - before.length }));
  const hidden = { ...plain, ...hideLiterals(core, inCore) };
  if (!accessMark) return hidden;
  const { text, key } = takeAccessKey(hidden.text, accessMark);
  return { ...hidden, text, accessKey: key };
}

/** A name ends where its word does, but a script without spaces shows no such place. */
const WORD_CHARACTER = String.raw`[\p{Ll}\p{Lu}\p{M}\p{N}]`;

function namePattern(name: string): string {
  const escaped = name.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&").replace(/\s+/g, String.raw`\s+`);
  const isEdge = (character = "") => new RegExp(WORD_CHARACTER, "u").test(character);
  const [start, end] = [isEdge(name[0]), isEdge(name.at(-1))];
  return `${start ? `(?<!${WORD_CHARACTER})` : ""}${escaped}${end ? `(?!${WORD_CHARACTER})` : ""}`;
}

/** Also hides names, as they are spelled or in capitals, where they are no part of one of the `longer` terms. */
export function protectNames(
  source: Protected,
  names: readonly string[],
  longer: readonly string[] = [],
): Protected {
  const spellings = new Set(names.flatMap((name) => [name, name.toUpperCase()]));
  const byLength = [...spellings, ...longer].sort((a, b) => b.length - a.length);
  const pattern = new RegExp(byLength.map(namePattern).join("|"), "gu");
  const literals = new Map(source.literals);
  const tokens = parseInline(source.text);
  let lastId = lastIdOf(tokens);
  const hide = (found: string) => {
    if (longer.includes(found)) return found;
    const tag = printInline([{ kind: "atom", id: ++lastId }]);
    literals.set(tag, found);
    return tag;
  };
  const hidden = tokens.map((token) =>
    token.kind === "text" ? { ...token, text: token.text.replace(pattern, hide) } : token,
  );
  return { ...source, text: printInline(hidden), literals };
}

export function restore({ literals, before, after, accessKey }: Protected, answer: string): string {
  const marked = accessKey ? placeAccessKey(answer, accessKey) : answer;
  const text =
    literals.size > 0 ? marked.replace(/<\/?g\d+>|<x\d+\/>/g, (tag) => literals.get(tag) ?? tag) : marked;
  return before + text + after;
}

/** Undoes `restore`. A literal such as a digit is not looked for inside a tag. */
export function reprotect({ literals, accessKey }: Protected, restored: string): string {
  const tagged = [...literals].reduce((text, [tag, literal]) => {
    const pieces = splitAtLookalikes(text);
    const index = pieces.findIndex((piece, place) => place % 2 === 0 && piece.includes(literal));
    return pieces.map((piece, place) => (place === index ? piece.replace(literal, tag) : piece)).join("");
  }, restored.trim());
  return accessKey ? takeAccessKey(tagged, accessKey.mark).text : tagged;
}

export function needsTranslating({ text }: Protected): boolean {
  return hasWords(text);
}
