import {
  type InlineToken,
  type Message,
  type MessageSyntax,
  type MessageText,
  parseInline,
  printInline,
  type TagMarkup,
} from "@isoglot/model";
import { withoutControls } from "../prose/line-breaks.js";
import { type SlotContext, writeInline } from "../slot-writer.js";

/** An apostrophe quotes what follows it only before a special character, and at the end one may follow. */
function escapeIcu(words: string, special: string): string {
  const pattern = new RegExp(`[${special}][${special}']*|'(?=['${special}<>|]|$)|(?<=')'`, "g");
  return words.replace(pattern, (run) => (run === "'" ? "''" : `'${run.replaceAll("'", "''")}'`));
}

const doublePercent = (words: string) => words.replaceAll("%", "%%");

const ESCAPES: Record<MessageSyntax, (words: string) => string> = {
  icu: (words) => escapeIcu(words, "{}"),
  "icu-plural": (words) => escapeIcu(words, "{}#"),
  java: (words) =>
    words.replace(/[{}][{}']*|'/g, (run) => (run === "'" ? "''" : `'${run.replaceAll("'", "''")}'`)),
  braces: (words) => words.replace(/[{}]/g, "$&$&"),
  printf: doublePercent,
  python: doublePercent,
  wiki: (words) => words.replace(/[{}|]|(?<=^\d+)=/g, (mark) => `&#${mark.charCodeAt(0)};`),
};

/** An argument that is taken by its turn: `%s`, `%.1f`, `{}`. */
const BY_TURN = /^%[-+#0,' ]*\d*(?:\.\d+)?(?:hh?|ll?|[zjL])?[a-mo-zA-Z@]$|^\{(?:[:!][^{}]*)?\}$/;

function numbered(argument: string, index: number): string {
  return argument.startsWith("%") ? `%${index + 1}$${argument.slice(1)}` : `{${index}${argument.slice(1)}`;
}

/** Arguments that a translation has reordered must say which they are, or else go back in order. */
function settleOrder(
  text: string,
  piece: MessageText,
  isWhole: boolean,
  context: SlotContext,
): { text: string; tags?: TagMarkup[] } {
  const { tags = [], syntax } = piece;
  const ids = tags.flatMap((tag, index) => (typeof tag === "string" && BY_TURN.test(tag) ? index + 1 : []));
  if (ids.length < 2) return { text, tags };
  const tokens = parseInline(text);
  const isArgument = (token: InlineToken) => token.kind === "atom" && ids.includes(token.id);
  const used = tokens.filter(isArgument);
  if (used.every((token, turn) => token.kind === "atom" && token.id === ids[turn])) return { text, tags };
  if (syntax !== "python" && isWhole) {
    const renumber = (tag: TagMarkup, index: number) =>
      typeof tag === "string" && ids.includes(index + 1) ? numbered(tag, ids.indexOf(index + 1)) : tag;
    return { text, tags: tags.map(renumber) };
  }
  const message = "The translation reorders placeholders that have no names. They were put back in order.";
  context.warn({
    code: "translation-adjusted",
    message,
    ...("segment" in piece && { segment: piece.segment }),
  });
  const inOrder = tokens.map(
    (token): InlineToken => (isArgument(token) ? { kind: "atom", id: ids[used.indexOf(token)] ?? 0 } : token),
  );
  return { text: printInline(inOrder), tags };
}

/** In "l'{name}" most message libraries would read the apostrophe as quoting the placeholder. */
function curlElisions(written: string, source: string): string {
  return /\p{L}'<x/u.test(source) ? written : written.replace(/(?<=\p{L})'(?=\{(?!\{))/gu, "’");
}

function writeText(piece: MessageText, isWhole: boolean, context: SlotContext): string {
  const source = "segment" in piece ? context.sourceText(piece.segment) : piece.text;
  const changed = "segment" in piece ? context.changed(piece.segment) : undefined;
  // The space around a message is the source's.
  const words = changed === undefined ? source : withoutControls(changed).trim();
  if (!piece.tags && !piece.syntax) return words;
  const { text, tags } = settleOrder(words, piece, isWhole, context);
  const written = writeInline(text, tags, piece.syntax ? ESCAPES[piece.syntax] : (plain) => plain, context);
  return piece.syntax ? written : curlElisions(written, source);
}

/** A message in its own syntax, before it is spelled for its file. */
export function writeMessage(message: Message, context: SlotContext): string {
  // Numbers count through the whole message, and cannot be mixed with arguments that have none.
  const isWhole =
    message.filter((piece) => (typeof piece === "string" ? /[%{]/.test(piece) : piece.tags)).length < 2;
  return message
    .map((piece) => (typeof piece === "string" ? piece : writeText(piece, isWhole, context)))
    .join("");
}
