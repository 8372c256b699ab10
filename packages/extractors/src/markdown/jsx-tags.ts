import { lineFinder } from "@isoglot/model";
import { isProse, isSentence } from "@isoglot/text";
import { HTML_TEXT } from "../html/attributes.js";
import { readPieces } from "../text/pieces.js";
import { isReadProperty } from "../text/property-names.js";
import { addRun } from "../text/runs.js";
import { isWantedCode, type Scope } from "../text/scope.js";
import { childOf, findTokens, malformedMdx, type Token } from "./parse-markdown.js";
import { addParameters } from "./template-texts.js";

/** Adds the attributes of an MDX tag that people read. */
export function addJsxAttributes(scope: Scope, tag: Token): void {
  for (const attribute of findTokens(tag.children, `${tag.type}Attribute`)) {
    const name = childOf(attribute, `${attribute.type}Name`);
    const literal = childOf(attribute, `${attribute.type}ValueLiteral`);
    const expression = childOf(attribute, `${attribute.type}ValueExpression`);
    // Such as the `values={[{ label: "Apple", value: "apple" }]}` of tabs.
    if (expression) addParameters(scope, expression);
    if (!name || !literal) continue;
    const value = { start: literal.start + 1, end: literal.end - 1 };
    const role = scope.text.slice(name.start, name.end).trim();
    const text = scope.text.slice(value.start, value.end);
    const isText = isReadProperty(role) && isProse(text);
    if (
      !isText &&
      !(isSentence(text) && !/class|style/i.test(role) && isWantedCode(scope, value.start, text))
    )
      continue;
    const form = { syntax: "markup-attribute", quote: scope.text.charAt(literal.start) } as const;
    addRun(scope, readPieces(scope.text, value, HTML_TEXT), form, { role });
  }
}

/** The tokenizer reads tags one by one, so it is left to us to see that each is closed. */
export function checkJsxBalance(
  source: string,
  tokens: readonly Token[],
  { componentsOnly = false } = {},
): void {
  const open: { name: string; start: number }[] = [];
  const fail = (offset: number, cause: string) => {
    const { line, column } = lineFinder(source)(offset);
    return malformedMdx(line, column, cause);
  };
  for (const tag of findTokens(tokens, "mdxJsxFlowTag", "mdxJsxTextTag")) {
    if (childOf(tag, `${tag.type}SelfClosingMarker`)) continue;
    const written = childOf(tag, `${tag.type}Name`);
    const name = written ? source.slice(written.start, written.end).trim() : "";
    if (componentsOnly && !/^[A-Z]/.test(name)) continue;
    if (!childOf(tag, `${tag.type}ClosingMarker`)) open.push({ name, start: tag.start });
    else if (open.pop()?.name !== name) throw fail(tag.start, `</${name}> does not close the open tag`);
  }
  const unclosed = open.at(-1);
  if (unclosed) throw fail(unclosed.start, `<${unclosed.name}> is never closed`);
}
