import { hasWords, type InlineToken, parseInline, printInline, stripTags } from "@isoglot/model";

/** A segment as a provider sees it: without its edge spaces, and with tags for whatever must not change. */
export interface Protected {
  text: string;
  /** What each added tag stands for, by the tag as it is written. */
  literals: ReadonlyMap<string, string>;
  before: string;
  after: string;
}

/** An address goes on until a space, a quote or CJK text, and does not end in the sentence's punctuation. */
const URL_CHARACTER = String.raw`[^\s<>"“”«»()\u2e80-\u9fff\uac00-\ud7af\uff00-\uffef]`;
const ARGUMENT = String.raw`[\p{L}\p{N}_$@][\p{L}\p{N}_.$\[\]-]*`;

const PATTERNS = [
  // Code.
  "``[^\\n]{1,500}?``|(?<![\\p{L}`])`[^`\\n]{1,500}`",
  // URLs and e-mail addresses.
  String.raw`(?<![\w+.-])(?:[a-z][a-z\d+]{1,15}://|www\.|mailto:)(?:${URL_CHARACTER}|\(${URL_CHARACTER}*\))+(?<![.,;:!?'’\]،؟])`,
  String.raw`(?<![\w.+-])[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+`,
  // Templates: {{count}}, {% if %}, <%= x %>, ${x}, %{n}, #{n}, %<n>d, $t(key), @:key, $NAME$.
  String.raw`\{\{\{?[^{}\n]{1,200}\}\}\}?|\{%[^\n]{1,200}?%\}|<%[^\n]{1,200}?%>|[$%#]\{[^{}\n]{1,200}\}|%<\w+>[\d.]*[a-z]?`,
  String.raw`\$t\([^()\n]+\)|@(?:\.[a-z]+)?:[\w.-]*\w|\$[A-Za-z_]\w*\$|\$[A-Z][A-Z\d_]+\b|%[A-Z][A-Z\d_]+%`,
  // {}, {name}, {0:.2f}, {n, number}, {'@'}.
  String.raw`\{ ?(?:${ARGUMENT}|'[^'\n]{1,20}')?(?:![rsa])?(?::[^{}\s]{1,30}|, ?(?:number|date|time)[^{}\n]{0,60})? ?\}`,
  // printf. The flag that is a space is left out, and so is a % after a number: "50% off", "50%off".
  String.raw`%%|%#@\w+@|%(?:\d+\$|\([\w.]+\))[-+#0,]*\d*(?:\.\d+)?(?:hh?|ll?|z)?[a-zA-Z@]`,
  String.raw`(?<!\d)%[-+#0]*(?:\d+|\*)?(?:\.(?:\d+|\*))?(?:hh?|ll?|z)?(?:[sd@]|[ifuxXeEgGcpqrv](?![a-z]{2}))`,
  // Qt's %1; an escape that was typed out; a character reference.
  String.raw`(?<![\d%])%L?[1-9](?!\d)|\\[nrt](?![a-z]{2})|&(?:[a-zA-Z]{2,8}\d{0,2}|#\d+|#x[\da-fA-F]+);`,
  // Markup.
  String.raw`<!--[^\n]{0,500}?-->|<(?<slash>/)?(?<element>[A-Za-z][\w:.-]*|\d+)(?:\s+[\w:@.-]+(?:\s*=\s*(?:"[^"<>]*"|'[^'<>]*'|\{[^{}<>]*\}|[^\s"'<>]+)|(?=\s*/>)))*(?:(?<==[^<>]*)(?:\s+[\w-]+)+)?\s*/?>`,
];

const PROTECTED = new RegExp(PATTERNS.join("|"), "gu");
const MAY_HOLD_ANY = /[`:@{%$<&\\]|www\./;
const CODE_ELEMENTS = /^(code|kbd|samp|tt|var|script|style)$/i;

type Piece = InlineToken | Literal;

interface Literal {
  kind: "literal";
  text: string;
  /** The name of the element that it opens or closes. */
  element?: string;
  closes: boolean;
}

function splitText(text: string): Piece[] {
  const pieces: Piece[] = [];
  let position = 0;
  // `matchAll` would copy the pattern, and look it up by its long source each time.
  PROTECTED.lastIndex = 0;
  for (let match = PROTECTED.exec(text); match; match = PROTECTED.exec(text)) {
    if (match.index < position) continue;
    const { element, slash } = match.groups ?? {};
    const codeEnd =
      element && !slash && CODE_ELEMENTS.test(element) ? text.indexOf(`</${element}>`, match.index) : -1;
    const end = codeEnd < 0 ? match.index + match[0].length : codeEnd + `</${element}>`.length;
    const isWhole = codeEnd >= 0 || match[0].endsWith("/>");
    pieces.push(
      { kind: "text", text: text.slice(position, match.index) },
      {
        kind: "literal",
        text: text.slice(match.index, end),
        element: isWhole ? undefined : element,
        closes: !!slash,
      },
    );
    position = end;
  }
  return [...pieces, { kind: "text", text: text.slice(position) }];
}

/** Each closing tag's opening tag. A pair becomes a span, which no translation can turn inside out. */
function pairMarkup(pieces: Piece[]): Map<Piece, Piece> {
  const openers = new Map<Piece, Piece>();
  const levels: Literal[][] = [[]];
  for (const piece of pieces) {
    if (piece.kind === "open") levels.push([]);
    if (piece.kind === "close") levels.pop();
    const open = levels.at(-1);
    if (piece.kind !== "literal" || !piece.element || !open) continue;
    if (!piece.closes) {
      open.push(piece);
      continue;
    }
    const index = open.findLastIndex(({ element }) => element === piece.element);
    const [opener] = index < 0 ? [] : open.splice(index);
    if (opener) openers.set(piece, opener);
  }
  return openers;
}

const NO_LITERALS: Protected["literals"] = new Map();

export function protect(source: string): Protected {
  const core = source.trim();
  const before = source.slice(0, source.length - source.trimStart().length);
  const after = source.slice(before.length + core.length);
  if (!MAY_HOLD_ANY.test(stripTags(core))) return { text: core, literals: NO_LITERALS, before, after };

  const literals = new Map<string, string>();
  const tokens = parseInline(core);
  const pieces = tokens.flatMap((token) => (token.kind === "text" ? splitText(token.text) : [token]));
  const openers = pairMarkup(pieces);
  const paired = new Set(openers.values());
  const ids = new Map<Piece | undefined, number>();
  let lastId = tokens.reduce((most, token) => (token.kind === "text" ? most : Math.max(most, token.id)), 0);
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
  return { text: printed.join(""), literals, before, after };
}

export function restore({ literals, before, after }: Protected, answer: string): string {
  const text =
    literals.size > 0 ? answer.replace(/<\/?g\d+>|<x\d+\/>/g, (tag) => literals.get(tag) ?? tag) : answer;
  return before + text + after;
}

export function needsTranslating({ text }: Protected): boolean {
  return hasWords(text);
}
