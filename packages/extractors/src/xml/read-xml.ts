import { parseLanguageCode, type Range } from "@isoglot/model";
import {
  attributeOf,
  attributeRange,
  parseXmlDocument,
  type XmlElement,
  type XmlNode,
} from "@isoglot/platform/xml";
import { ADDRESSES, endsSentence, isProse, isSentence } from "@isoglot/text";
import { decodeXML } from "entities/decode";
import { readHtml } from "../html/extract-html.js";
import { addMarkupComment } from "../text/comments.js";
import {
  CHARACTER_REFERENCE,
  cdataPiece,
  LINE_WRAP,
  type Piece,
  readPieces,
  TEMPLATE_CODE,
} from "../text/pieces.js";
import { isReadProperty } from "../text/property-names.js";
import { protect } from "../text/protect.js";
import { addRun } from "../text/runs.js";
import { addSlot, isWantedCode, type Scope, warnAt } from "../text/scope.js";
import { ASIDE_ELEMENTS, BLOCK_ELEMENTS, CODE_ELEMENTS, DATA_ELEMENTS } from "./elements.js";
import { decodedScope, holdsHtml } from "./embedded-html.js";

export interface XmlOptions {
  /** Also translate comments. */
  comments?: boolean;
  /** The source language, where it is known. */
  from?: string;
}

/** What an element inherits. */
interface State extends XmlOptions {
  scope: Scope;
  translating: boolean;
  /** Its line ends are content (`xml:space`). */
  preserves: boolean;
  /** Where elements were kept for their language. */
  foreign: number[];
}

const KEPT = `${TEMPLATE_CODE}|\\$?\\{[\\w.]+\\}|%(?:\\d\\$)?[sd]\\b`;
const pattern = (source: string) => new RegExp(source, "g");
const FLOWING = {
  pattern: pattern(`(?<wrap>${LINE_WRAP})|(?<atom>${KEPT})|${CHARACTER_REFERENCE}`),
  decode: decodeXML,
};
const PRESERVED = {
  pattern: pattern(`(?<silent>${LINE_WRAP})|(?<atom>${KEPT})|${CHARACTER_REFERENCE}`),
  decode: decodeXML,
};
const CDATA = { pattern: pattern(`(?<wrap>${LINE_WRAP})|(?<atom>${KEPT})`) };

const baseOf = (tag: string) => tag.toLowerCase().split(/[-_]/)[0];
const isWritten = (node: XmlNode) => (node.kind === "text" || node.kind === "cdata") && /\S/.test(node.text);

/** Whether an element says that it is part of the sentence round it (ITS 2.0 §8.7). */
function withinText(element: XmlElement): boolean | undefined {
  const flag = attributeOf(element, "withinText");
  return flag === undefined ? undefined : flag !== "no";
}

const isAside = (element: XmlElement) =>
  (attributeOf(element, "withinText") ??
    (ASIDE_ELEMENTS.has(element.local.toLowerCase()) ? "nested" : "yes")) !== "yes";

function addAttributes(scope: Scope, element: XmlElement): void {
  for (const [name, value] of Object.entries(element.attributes)) {
    if (/(^|:)withinText$/.test(name)) continue;
    const isLanguage = name === "xml:lang" && value !== "";
    // Without a schema, any attribute that holds a sentence may be for people.
    const isText = isReadProperty(name) && isProse(value);
    const isDoubtful = !isText && (isReadProperty(name) || isSentence(value));
    if (!isLanguage && !isText && !(isDoubtful && isWantedCode(scope, element.start, value))) continue;
    const range = attributeRange(scope.text, element, name);
    if (!range) continue;
    const form = { syntax: "markup-attribute", quote: scope.text.charAt(range.end) } as const;
    if (isLanguage) addSlot(scope, { kind: "language", ...range, template: "{tag}" });
    else addRun(scope, readPieces(scope.text, range, FLOWING), form, { role: name });
  }
}

/** Reads an element's attributes, and gives the state for its content. */
function enter(element: XmlElement, outer: State): State {
  // ITS 2.0 and DITA say `translate`, Qt and GTK `translatable`.
  const flag = attributeOf(element, "translate") ?? attributeOf(element, "translatable");
  const { "xml:lang": language, "xml:space": space } = element.attributes;
  const isRoot = !element.parent?.parent;
  const from = isRoot ? language || outer.from : outer.from;
  const isForeign = Boolean(language && from && baseOf(language) !== baseOf(from));
  if (isForeign && outer.translating && flag === undefined) outer.foreign.push(element.start);
  const inherited = outer.translating && !isForeign && !CODE_ELEMENTS.has(element.local.toLowerCase());
  const translating = flag === undefined ? inherited : !/^(?:no|false)$/i.test(flag);
  if (translating) addAttributes(outer.scope, element);
  return { ...outer, from, translating, preserves: space ? space === "preserve" : outer.preserves };
}

function inlinePieces(node: XmlNode, outer: State): Piece[] {
  const { scope } = outer;
  const { start, end } = node;
  if (node.kind === "text") return readPieces(scope.text, node, outer.preserves ? PRESERVED : FLOWING);
  if (node.kind === "cdata") return [cdataPiece(scope.text, node)];
  if (node.kind !== "element") {
    if (outer.comments) addMarkupComment(scope, node);
    return [{ kind: "atom", start, end, silent: true }];
  }
  const state = enter(node, outer);
  if (!state.translating || isAside(node)) {
    readContent(node, state);
    return [{ kind: "atom", start, end }];
  }
  const children = node.children.flatMap((child) => inlinePieces(child, state));
  if (children.length === 0) return [{ kind: "atom", start, end }];
  return [
    { kind: "span", start, end, content: { start: node.contentStart, end: node.contentEnd }, children },
  ];
}

function addText(scope: Scope, pieces: Piece[], syntax: "markup" | "cdata", { local }: XmlElement): void {
  addRun(
    scope,
    protect(scope.text, pieces, ADDRESSES),
    { syntax },
    { role: /^title$/i.test(local) ? "heading" : undefined },
  );
}

function trimmed(source: string, { start, end }: Range): Range {
  const text = source.slice(start, end);
  return { start: end - text.trimStart().length, end: start + text.trimEnd().length };
}

/** A sentence is for people, whatever its element is called. */
const isData = (name: string, text: string) =>
  DATA_ELEMENTS.has(name.toLowerCase()) ? !(isSentence(text) && endsSentence(text)) : !isProse(text);

/** Reads an element that holds one text and nothing else. Returns false where it is to be read as running text. */
function readValue(element: XmlElement, state: State): boolean {
  const { scope, from, comments } = state;
  const { local, children } = element;
  const [only, ...others] = children.filter((node) => node.kind !== "text" || isWritten(node));
  if (!only || only.kind === "element" || !isWritten(only) || others.length > 0) return false;
  if (attributeOf(element, "translate") === "yes" && only.kind === "text" && !holdsHtml(only)) return false;
  if (local === "language" && element.parent?.local === "channel" && parseLanguageCode(only.text.trim())) {
    addSlot(scope, { kind: "language", ...trimmed(scope.text, only), template: "{tag}" });
  } else if (holdsHtml(only)) readHtml(decodedScope(scope, only), { from, comments });
  else if (isData(local, only.text) && !isWantedCode(scope, only.start, only.text)) return true;
  else if (only.kind !== "cdata") return false;
  else
    addText(
      scope,
      readPieces(scope.text, { start: only.start + 9, end: only.end - 3 }, CDATA),
      "cdata",
      element,
    );
  return true;
}

function readContent(element: XmlElement, state: State): void {
  if (state.translating && readValue(element, state)) return;
  const hasWords = element.children.some(isWritten);
  const isInline = (child: XmlElement) =>
    withinText(child) ?? (hasWords && !BLOCK_ELEMENTS.has(child.local.toLowerCase()));
  const isMixed =
    state.translating &&
    (hasWords || element.children.some((node) => node.kind === "element" && isInline(node)));
  let run: Piece[] = [];
  const flush = () => {
    if (run.length > 0) addText(state.scope, run, "markup", element);
    run = [];
  };
  for (const node of element.children) {
    if (node.kind === "element" && !(isMixed && isInline(node))) {
      flush();
      readContent(node, enter(node, state));
    } else if (isMixed) for (const piece of inlinePieces(node, state)) run.push(piece);
    else if (node.kind === "comment" && state.comments) addMarkupComment(state.scope, node);
  }
  flush();
}

/** Adds the texts of an XML document of any vocabulary. */
export function readXml(scope: Scope, options: XmlOptions): void {
  const foreign: number[] = [];
  readContent(parseXmlDocument(scope.text), {
    ...options,
    scope,
    translating: true,
    preserves: false,
    foreign,
  });
  const [first] = foreign;
  if (first === undefined) return;
  warnAt(
    scope,
    first,
    "text-kept",
    `Elements marked as being in another language were kept (${foreign.length}).`,
  );
}
