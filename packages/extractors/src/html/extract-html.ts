import type { Range } from "@isoglot/model";
import { ADDRESSES } from "@isoglot/text";
import { addMarkupComment } from "../text/comments.js";
import { cdataPiece, holdsWords, type Piece, plainText, readPieces } from "../text/pieces.js";
import { protect } from "../text/protect.js";
import { addRun } from "../text/runs.js";
import { excerptAt, isWantedCode, type Scope, warnAt } from "../text/scope.js";
import { labelSegment, type TableCell } from "../text/table-labels.js";
import { addAttributeTexts, addLanguageSlots, HTML_TEXT, keepOptionValue } from "./attributes.js";
import {
  CODE_ELEMENTS,
  INLINE_ELEMENTS,
  ISLAND_ELEMENTS,
  SPOKEN_ELEMENTS,
  STANDALONE_ELEMENTS,
} from "./elements.js";
import { type HtmlElement, type HtmlNode, parseHtml } from "./parse-html.js";
import { placeCells } from "./tables.js";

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
  /** The cells of the nearest table, and the one that is being read. */
  cells?: Map<HtmlElement, TableCell>;
  cell?: TableCell;
  /** Where phrases were kept for their language. A template's offsets are those of its own scope. */
  foreignPhrases: { scope: Scope; start: number }[];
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
  if (node.name === "ruby" || ISLAND_ELEMENTS.has(node.name) || CODE_ELEMENTS.has(node.name)) return true;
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
  if (foreign && outer.translating && flag === undefined)
    outer.foreignPhrases.push({ scope, start: element.start });
  if (translating) addAttributeTexts(scope, element);
  if (translating || name === "html") addLanguageSlots(scope, element);
  // What a text area holds is submitted, like a button's value.
  const isWanted = () =>
    isWantedCode(scope, element.start, scope.text.slice(element.content.start, element.content.end));
  const isCode = CODE_ELEMENTS.has(name) && !(name === "textarea" && translating && isWanted());
  return {
    ...outer,
    translating: flag ?? (translating && !isCode && !isIcon(element)),
    languages: language && !foreign ? [...languages, language] : languages,
    role: /^h[1-6]$/.test(name) ? "heading" : name === "title" ? "title" : outer.role,
    cells: name === "table" ? placeCells(element) : outer.cells,
    cell: name === "table" ? undefined : (outer.cells?.get(element) ?? outer.cell),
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

/** The words under a ruby are part of their sentence. The readings above them are not, and fit no translation. */
function rubyPieces(element: HtmlElement, state: State): Piece[] {
  const dropped = (start: number, end: number): Piece[] =>
    end > start ? [{ kind: "text", start, end, text: "", isDropped: true }] : [];
  const base = element.children.flatMap((child) => {
    const name = child.kind === "element" ? child.name : "";
    const isSpace = child.kind === "text" && !/\S/.test(state.scope.text.slice(child.start, child.end));
    if (isSpace || /^(?:rt|rtc|rp)$/.test(name)) return dropped(child.start, child.end);
    return child.kind === "element" && name === "rb" ? rubyPieces(child, state) : inlinePieces(child, state);
  });
  const { start, end, content } = element;
  return [...dropped(start, content.start), ...base, ...dropped(content.end, end)];
}

function inlinePieces(node: HtmlNode, outer: State): Piece[] {
  const { start, end } = node;
  if (node.kind === "text") return textPieces(outer, node);
  if (node.kind !== "element") {
    if (outer.comments) addMarkupComment(outer.scope, node);
    return [{ kind: "atom", start, end, silent: true }];
  }
  if (node.name === "ruby" && translateFlag(node) !== false) return rubyPieces(node, outer);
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
    return;
  }
  const { scope, role, cell } = state;
  labelSegment(addRun(scope, protect(scope.text, pieces, ADDRESSES), { syntax: "markup" }, { role }), cell);
}

const isBlank = (piece: Piece) =>
  piece.kind !== "atom" && !(piece.kind === "text" && piece.isDropped) && plainText([piece]).trim() === "";

/** Libraries keep their templates in scripts of a type that no browser runs. */
const isScriptedMarkup = ({ name, attributes }: HtmlElement) =>
  name === "script" &&
  /^text\/(?:html|(?:x-|ng-)?(?:handlebars|(?:handlebars-)?template))$/i.test(
    attributes.get("type")?.value ?? "",
  );

function readElement(element: HtmlElement, outer: State): void {
  const state = enter(element, outer);
  const { start, end } = element.content;
  if (outer.translating && translateFlag(element) !== false && isScriptedMarkup(element)) {
    const scope = excerptAt(state.scope, start, state.scope.text.slice(start, end));
    readBlock(parseHtml(scope.text), { ...outer, scope });
    return;
  }
  const { placed } = state.scope.collection;
  const before = placed.length;
  readBlock(element.children, state);
  if (element.name !== "option") return;
  keepOptionValue(
    state.scope,
    element,
    placed.slice(before).map(({ segment }) => segment.id),
  );
}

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
    if (node.kind === "element") readElement(node, state);
  }
  flush();
}

/** Adds the texts of a page or a fragment, and gives its tree. */
export function readHtml(scope: Scope, options: HtmlOptions): HtmlNode[] {
  const nodes = parseHtml(scope.text, options.xhtml);
  const languages = options.from ? [baseOf(options.from)] : [];
  const foreignPhrases: State["foreignPhrases"] = [];
  readBlock(nodes, { ...options, scope, translating: true, languages, foreignPhrases });
  const [first] = foreignPhrases;
  if (first) {
    const message = `Phrases marked as being in another language were kept (${foreignPhrases.length}).`;
    warnAt(first.scope, first.start, "text-kept", message);
  }
  return nodes;
}
