import type { ProseForm } from "@isoglot/model";
import { decodeHTML } from "entities/decode";
import { addAttributeTexts } from "../html/attributes.js";
import { CODE_ELEMENTS } from "../html/elements.js";
import { translateFlag } from "../html/extract-html.js";
import { type HtmlElement, parseHtml } from "../html/parse-html.js";
import { addMarkupComment } from "../text/comments.js";
import { isVerbatim, type Piece, pairTags, plainText, type SpanPiece } from "../text/pieces.js";
import { protect } from "../text/protect.js";
import { addRun } from "../text/runs.js";
import { excerptAt, type Scope } from "../text/scope.js";
import { dialectEnd } from "./dialects.js";
import { addJsxAttributes } from "./jsx-tags.js";
import { childOf, type Token, unquotedText } from "./parse-markdown.js";
import { addParameters } from "./template-texts.js";

export interface Reader {
  scope: Scope;
  mdx: boolean;
  /** Finds what the dialect reads in running text. */
  keptSyntax: RegExp;
  /** Also translate comments. */
  comments: boolean;
}

/** What stands between the words of one line and those of the next. */
const LINE_EDGES = new Set([
  "lineEnding",
  "lineSuffix",
  "linePrefix",
  "blockQuotePrefix",
  "listItemIndent",
  "gfmFootnoteDefinitionIndent",
]);

/** The token that holds the content of each kind of span. */
const SPAN_CONTENT: Record<string, string[]> = {
  emphasis: ["emphasisText"],
  strong: ["strongText"],
  strikethrough: ["strikethroughText"],
  link: ["label", "labelText"],
};

/** The element that a lone start tag opens. */
export function elementOf(tag: string): HtmlElement | undefined {
  const [node] = parseHtml(tag);
  return node?.kind === "element" ? node : undefined;
}

export function keepsContent(element: HtmlElement, tag: string): boolean {
  // In JSX a capital names a component, which `<Code>` and `<Math>` share their habits with, but not `<Style>`.
  return (
    translateFlag(element) === false || (CODE_ELEMENTS.has(element.name) && !/^<(?:Style|Var)\b/.test(tag))
  );
}

/** Adds the title of a link, image or definition. */
export function addTitle(reader: Reader, title: Token | undefined): void {
  const content = title && childOf(title, `${title.type}String`);
  if (!content) return;
  const quote = reader.scope.text.charAt(title.start);
  addRun(
    reader.scope,
    inlinePieces(reader, content),
    { syntax: "markdown-title", quote },
    { role: "tooltip" },
  );
}

/** In `[label]` and `[label][]` the words are also the key, so a translation has to name the key after them. */
function keyedEnding(source: string, link: Token): string | undefined {
  const label = childOf(link, "label", "labelText");
  if (!label || childOf(link, "resource") || childOf(link, "reference", "referenceString")) return undefined;
  return `][${unquotedText(source, label).replace(/\s*[\r\n]\s*/g, " ")}]`;
}

function addImage(reader: Reader, image: Token): void {
  const { scope, mdx } = reader;
  addTitle(reader, childOf(image, "resource", "resourceTitle"));
  const label = childOf(image, "label", "labelText");
  if (!label) return;
  const children = inlinePieces(reader, label);
  const form: ProseForm = { syntax: "markdown-label", ...(mdx && { mdx }) };
  const close = keyedEnding(scope.text, image);
  if (close === undefined) addRun(scope, children, form, { role: "alt text" });
  else
    addRun(scope, [{ ...image, kind: "span", content: label, children, close }], form, { role: "alt text" });
}

function addHtmlTag({ scope, comments }: Reader, token: Token): void {
  const excerpt = excerptAt(scope, token.start, unquotedText(scope.text, token));
  const element = elementOf(excerpt.text);
  if (element && translateFlag(element) !== false) addAttributeTexts(excerpt, element);
  if (comments) addMarkupComment(excerpt, { start: 0, end: excerpt.text.length });
}

/** MyST's {ref}`Title <target>` shows its title. */
function addRoleTitle(scope: Scope, { start, end }: Token): void {
  if (!/\{[\w:-]+\}$/.test(scope.text.slice(Math.max(start - 30, 0), start))) return;
  const text = /^`([^`<\r\n]+) <[^`<>]+>`$/.exec(scope.text.slice(start, end))?.[1];
  const title = text && ({ kind: "text", start: start + 1, end: start + 1 + text.length, text } as const);
  if (title) addRun(scope, [title], { syntax: "template-string", quote: "`" }, { role: "link text" });
}

function pieceOf(reader: Reader, token: Token): Piece {
  const { type, start, end } = token;
  const source = reader.scope.text;
  const written = source.slice(start, end);
  if (type === "data" || type === "whitespace") return { kind: "text", start, end, text: written };
  if (type === "characterEscape") return { kind: "text", start, end, text: written.slice(1) };
  if (type === "characterReference") {
    const text = decodeHTML(written);
    return /^[ \t\r\n\ufffd]$/.test(text) ? { kind: "atom", start, end } : { kind: "text", start, end, text };
  }
  if (type === "codeText") addRoleTitle(reader.scope, token);
  if (type === "link") addTitle(reader, childOf(token, "resource", "resourceTitle"));
  if (type === "image") addImage(reader, token);
  if (type === "htmlText") addHtmlTag(reader, token);
  if (type === "mdxJsxTextTag") addJsxAttributes(reader.scope, token);
  const path = SPAN_CONTENT[type];
  const content = path && childOf(token, ...path);
  if (!content) return { kind: "atom", start, end, silent: /^(?:image|taskListCheck)$/.test(type) };
  const close = type === "link" ? keyedEnding(source, token) : undefined;
  return { kind: "span", start, end, content, children: inlinePieces(reader, content), close };
}

/** The running text inside a token. Texts within its markup, such as titles, are added on the way. */
export function inlinePieces(reader: Reader, { children }: Token): Piece[] {
  const source = reader.scope.text;
  const pieces: Piece[] = [];
  let inBreak = false;
  for (const token of children) {
    const isEdge = LINE_EDGES.has(token.type);
    const last = pieces.at(-1);
    if (isEdge && inBreak && last) last.end = token.end;
    else if (isEdge) pieces.push({ kind: "space", start: token.start, end: token.end, wraps: true });
    else pieces.push(pieceOf(reader, token));
    inBreak = isEdge || token.type.startsWith("hardBreak");
  }
  const join = (span: SpanPiece): Piece => {
    const tag = source.slice(span.start, span.content.start);
    const element = elementOf(tag);
    if (element?.name === "ruby") {
      // The readings are atoms by now. They fit no translation, and go with the words that they stand over.
      const text = plainText(span.children.filter(({ kind }) => kind !== "atom"));
      return { kind: "text", start: span.start, end: span.end, text, isDropped: true };
    }
    return element && keepsContent(element, tag) ? { kind: "atom", start: span.start, end: span.end } : span;
  };
  return pairTags(source, pieces, join);
}

const isBracket = (piece: Piece) => piece.kind === "text" && /[[\]]/.test(piece.text);

function leavesOf(pieces: readonly Piece[]): Piece[] {
  return pieces.flatMap((piece) => (piece.kind === "span" ? leavesOf(piece.children) : piece));
}

/** A text's brackets are all written alike. Where some are bare, those that are escaped come back as they are. */
function withEscapedBracketsKept(pieces: Piece[]): Piece[] {
  return pieces.map((piece): Piece => {
    if (piece.kind === "span") return { ...piece, children: withEscapedBracketsKept(piece.children) };
    return isBracket(piece) && !isVerbatim(piece)
      ? { kind: "atom", start: piece.start, end: piece.end }
      : piece;
  });
}

function withDialectSpans(source: string, pieces: readonly Piece[]): Piece[] {
  const inner = pieces.map((piece) =>
    piece.kind === "span" ? { ...piece, children: withDialectSpans(source, piece.children) } : piece,
  );
  return pairTags(source, inner, undefined, dialectEnd);
}

/** The pieces of a whole paragraph, heading or cell. The texts in its shortcodes are added on the way. */
export function blockPieces(reader: Reader, token: Token): Piece[] {
  const { scope } = reader;
  const pieces = withDialectSpans(
    scope.text,
    protect(scope.text, inlinePieces(reader, token), reader.keptSyntax),
  );
  const leaves = leavesOf(pieces);
  for (const piece of leaves) {
    const isTemplate =
      piece.kind === "atom" && /^\{[{%:#.\w ]/.test(scope.text.slice(piece.start, piece.start + 2));
    // The tags around inline code end in a closing tag, and what stands between them is no parameter.
    if (isTemplate && !/.\{[{%]/s.test(scope.text.slice(piece.start + 1, piece.end)))
      addParameters(scope, piece);
  }
  return leaves.some((piece) => isBracket(piece) && isVerbatim(piece))
    ? withEscapedBracketsKept(pieces)
    : pieces;
}
