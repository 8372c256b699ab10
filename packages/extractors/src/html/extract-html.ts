import type { Range } from "@isoglot/model";
import { addMarkupComment } from "../text/comments.js";
import { cdataPiece, holdsWords, type Piece, plainText, readPieces } from "../text/pieces.js";
import { ADDRESSES, protect } from "../text/protect.js";
import { addRun } from "../text/runs.js";
import { type Scope, warnAt } from "../text/scope.js";
import { addAttributeTexts, addLanguageSlots, HTML_TEXT } from "./attributes.js";
import {
  CODE_ELEMENTS,
  INLINE_ELEMENTS,
  ISLAND_ELEMENTS,
  SPOKEN_ELEMENTS,
  STANDALONE_ELEMENTS,
} from "./elements.js";
import { type HtmlElement, type HtmlNode, parseHtml } from "./parse-html.js";

export interface HtmlOptions {
  xhtml?: boolean;
  /** Also translate comments. */
  comments?: boolean;
  /** The source language, where it is known. */
  from?: string;
}

/** What an element inherits. */
interface State extends HtmlOptions {
  scope: Scope;
  translating: boolean;
  /** The base languages that the page is said to be in. */
  languages: string[];
  role?: string;
  /** Where phrases were kept for their language. */
  foreignPhrases: number[];
}

const baseOf = (tag: string) => tag.toLowerCase().split(/[-_]/)[0] ?? "";

/** What an element says about translating its content, if it says anything (HTML §3.2.6.3). */
export function translateFlag({ attributes }: HtmlElement): boolean | undefined {
  const flag = attributes.get("translate")?.value.toLowerCase();
  if (flag === "no" || /(?:^|\s)notranslate(?:\s|$)/.test(attributes.get("class")?.value ?? "")) return false;
  return flag === "yes" || flag === "" ? true : undefined;
}

/** Icon fonts draw a picture for a word. */
const isIcon = ({ attributes }: HtmlElement) =>
  /\bmaterial-(?:icons|symbols)/.test(attributes.get("class")?.value ?? "");

function isInline(node: HtmlNode, amongWords: boolean): boolean {
  if (node.kind !== "element") return node.kind !== "stray";
  if (!node.closed || !(INLINE_ELEMENTS.has(node.name) || (amongWords && node.name.includes("-"))))
    return false;
  if (ISLAND_ELEMENTS.has(node.name) || CODE_ELEMENTS.has(node.name)) return true;
  return node.children.every((child) => isInline(child, amongWords));
}

/** Reads an element's attributes, and gives the state for its content. */
function enter(element: HtmlElement, outer: State): State {
  const { name, attributes } = element;
  const flag = translateFlag(element);
  const language = baseOf((attributes.get("lang") ?? attributes.get("xml:lang"))?.value ?? "");
  const { scope, languages } = outer;
  // A phrase marked as being in another language is a quotation or a name, and was meant to be foreign.
  const foreign =
    language && languages.length > 0 && !languages.includes(language) && INLINE_ELEMENTS.has(name);
  const translating = flag ?? (outer.translating && !foreign);
  if (foreign && outer.translating && flag === undefined) outer.foreignPhrases.push(element.start);
  if (translating) addAttributeTexts(scope, element);
  if (translating || name === "html") addLanguageSlots(scope, element);
  return {
    ...outer,
    translating: flag ?? (translating && !CODE_ELEMENTS.has(name) && !isIcon(element)),
    languages: language && !foreign ? [...languages, language] : languages,
    role: /^h[1-6]$/.test(name) ? "heading" : name === "title" ? "title" : outer.role,
  };
}

function textPieces({ scope, xhtml }: State, range: Range): Piece[] {
  if (!xhtml) return readPieces(scope.text, range, HTML_TEXT);
  const parts = scope.text.slice(range.start, range.end).split(/(<!\[CDATA\[.*?\]\]>)/s);
  let end = range.start;
  return parts.flatMap((part, index): Piece[] => {
    const start = end;
    end += part.length;
    if (index % 2 === 0) return readPieces(scope.text, { start, end }, HTML_TEXT);
    return [cdataPiece(scope.text, { start, end })];
  });
}

function inlinePieces(node: HtmlNode, outer: State): Piece[] {
  const { start, end } = node;
  if (node.kind === "text") return textPieces(outer, node);
  if (node.kind !== "element") {
    if (outer.comments) addMarkupComment(outer.scope, node);
    return [{ kind: "atom", start, end, silent: true }];
  }
  const state = enter(node, outer);
  if (!state.translating || ISLAND_ELEMENTS.has(node.name) || node.children.length === 0) {
    readBlock(node.children, state);
    const spoken = SPOKEN_ELEMENTS.has(node.name) || (!state.translating && !isIcon(node));
    return [{ kind: "atom", start, end, silent: !spoken }];
  }
  const children = node.children.flatMap((child) => inlinePieces(child, state));
  const standalone = STANDALONE_ELEMENTS.has(node.name);
  return [{ kind: "span", start, end, content: node.content, children, standalone }];
}

function addSentences(pieces: Piece[], state: State): void {
  const worded = pieces.filter(holdsWords);
  const [only] = worded;
  const isMenu = worded.length > 1 && worded.every((piece) => piece.kind === "span" && piece.standalone);
  const isWrapper = worded.length === 1 && pieces.every((piece) => piece === only || isBlank(piece));
  if (only?.kind === "span" && (isMenu || isWrapper)) {
    for (const piece of worded) if (piece.kind === "span") addSentences(piece.children, state);
  } else
    addRun(
      state.scope,
      protect(state.scope.text, pieces, ADDRESSES),
      { syntax: "markup" },
      { role: state.role },
    );
}

const isBlank = (piece: Piece) => piece.kind !== "atom" && plainText([piece]).trim() === "";

function readBlock(nodes: readonly HtmlNode[], state: State): void {
  const { text } = state.scope;
  const hasText = (node: HtmlNode) => node.kind === "text" && /\S/.test(text.slice(node.start, node.end));
  const amongWords = nodes.some(hasText);
  let run: Piece[] = [];
  let afterBreak = false;
  const flush = () => {
    addSentences(run, state);
    run = [];
  };
  for (const node of nodes) {
    const isBreak = node.kind === "element" && node.name === "br";
    // Two line breaks in a row end a paragraph.
    if (isBreak && afterBreak) flush();
    if (node.kind !== "text" || hasText(node)) afterBreak = isBreak;
    if (state.translating && isInline(node, amongWords)) {
      for (const piece of inlinePieces(node, state)) run.push(piece);
      continue;
    }
    flush();
    if (node.kind === "element") readBlock(node.children, enter(node, state));
  }
  flush();
}

/** Adds the texts of a page or a fragment, and gives its tree. */
export function readHtml(scope: Scope, options: HtmlOptions): HtmlNode[] {
  const nodes = parseHtml(scope.text, options.xhtml);
  const languages = options.from ? [baseOf(options.from)] : [];
  const foreignPhrases: number[] = [];
  readBlock(nodes, { ...options, scope, translating: true, languages, foreignPhrases });
  const [first] = foreignPhrases;
  if (first !== undefined) {
    const message = `Phrases marked as being in another language were kept (${foreignPhrases.length}).`;
    warnAt(scope, first, "text-kept", message);
  }
  return nodes;
}
