import type { JSXElement, JSXFragment, Node } from "@babel/types";
import { ADDRESSES } from "@isoglot/text";
import { decodeHTML } from "entities/decode";
import { CODE_ELEMENTS, INLINE_ELEMENTS, VOID_ELEMENTS } from "../html/elements.js";
import { CHARACTER_REFERENCE, holdsWords, LINE_WRAP, type Piece, readPieces } from "../text/pieces.js";
import { protect } from "../text/protect.js";
import { addRun } from "../text/runs.js";
import { addSlot, type Scope } from "../text/scope.js";
import { nameOf, rangeOf } from "./parse-code.js";

export type JsxParent = JSXElement | JSXFragment;

/** Reads the code inside JSX: a tag's attributes, or an expression among the children. */
type ReadCode = (node: Node, shown: boolean) => void;

export const JSX_TEXT = {
  pattern: new RegExp(`(?<wrap>${LINE_WRAP})|${CHARACTER_REFERENCE}`, "g"),
  decode: (written: string) => decodeHTML(written),
};

export const isJsxParent = (node: Node): node is JsxParent =>
  node.type === "JSXElement" || node.type === "JSXFragment";

const tagNameOf = (node: JsxParent) => (node.type === "JSXElement" ? nameOf(node.openingElement.name) : "");

function isKept(node: JsxParent): boolean {
  const attributes = node.type === "JSXElement" ? node.openingElement.attributes : [];
  const saysNo = (attribute: Node) =>
    attribute.type === "JSXAttribute" &&
    nameOf(attribute.name) === "translate" &&
    nameOf(attribute.value) === "no";
  return (
    CODE_ELEMENTS.has(tagNameOf(node)) || /^Code(?:Block)?$/.test(tagNameOf(node)) || attributes.some(saysNo)
  );
}

/** A component counts as inline where it stands among words. */
function isInline(node: Node): boolean {
  if (!isJsxParent(node)) return true;
  const name = tagNameOf(node);
  return (
    (!/^[a-z]/.test(name) || INLINE_ELEMENTS.has(name) || VOID_ELEMENTS.has(name)) &&
    node.children.every(isInline)
  );
}

function textPieces(source: string, node: Node): Piece[] {
  const range = rangeOf(node);
  // A line end that touches a tag or an expression is no space.
  return readPieces(source, range, JSX_TEXT).map((piece) =>
    piece.kind === "space" && (piece.start === range.start || piece.end === range.end)
      ? { kind: "text", start: piece.start, end: piece.end, text: "" }
      : piece,
  );
}

function inlinePieces(scope: Scope, node: Node, readCode: ReadCode): Piece[] {
  const range = rangeOf(node);
  if (node.type === "JSXText") return textPieces(scope.text, node);
  if (!isJsxParent(node)) {
    const expression = node.type === "JSXExpressionContainer" ? node.expression : undefined;
    if (expression?.type === "StringLiteral" && expression.value === " ")
      return [{ kind: "space", ...range, wraps: false }];
    readCode(node, true);
    return [{ kind: "atom", ...range, silent: expression?.type === "JSXEmptyExpression" }];
  }
  if (isKept(node)) return [{ kind: "atom", ...range }];
  if (node.type === "JSXElement") readCode(node.openingElement, false);
  const children = node.children.flatMap((child) => inlinePieces(scope, child, readCode));
  const [first, last] = [children[0], children.at(-1)];
  if (!first || !last) return [{ kind: "atom", ...range }];
  return [{ kind: "span", ...range, content: { start: first.start, end: last.end }, children }];
}

/** An option with no value submits its text, so a translated one is given that text as its value. */
function keepOptionValue(scope: Scope, option: JsxParent, segment: string): void {
  const [only, ...others] = option.children;
  if (
    option.type !== "JSXElement" ||
    tagNameOf(option) !== "option" ||
    only?.type !== "JSXText" ||
    others.length > 0
  )
    return;
  const { attributes, name } = option.openingElement;
  if (attributes.some((given) => given.type !== "JSXAttribute" || nameOf(given.name) === "value")) return;
  const { end } = rangeOf(name);
  const text = ` value={${JSON.stringify(only.value.trim().replace(/\s+/g, " "))}}`;
  addSlot(scope, { kind: "added", start: end, end, text, segments: [segment] });
}

export function readJsx(scope: Scope, parent: JsxParent, readCode: ReadCode): void {
  if (isKept(parent)) return;
  if (parent.type === "JSXElement") readCode(parent.openingElement, false);
  const hasWords = parent.children.some(
    (child) => child.type === "JSXText" && textPieces(scope.text, child).some(holdsWords),
  );
  let run: Piece[] = [];
  const flush = () => {
    const segment = addRun(scope, protect(scope.text, run, ADDRESSES), { syntax: "jsx" });
    if (segment) keepOptionValue(scope, parent, segment.id);
    run = [];
  };
  for (const child of parent.children) {
    if (isJsxParent(child) && !(hasWords && isInline(child))) {
      flush();
      readJsx(scope, child, readCode);
    } else run.push(...inlinePieces(scope, child, readCode));
  }
  flush();
}
