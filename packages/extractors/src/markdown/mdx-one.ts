// MDX 1, which Docusaurus 2 reads, is Markdown with blocks of JSX. Outside those, a brace or an angle bracket
// that begins no tag is itself, and indented lines are code. Masks make such a text valid for today's parser.
import { blank } from "./mask-extensions.js";

const NOTABLE = new RegExp(
  [
    // Passed over: fences, imports and exports, code spans, maths, escapes and comments.
    String.raw`^[ \t>]*(\x60{3,}|~{3,})[^]*?(?:^[ \t>]*\1+[ \t]*$|(?![^]))`,
    String.raw`^(?:import|export)\s.*(?:\r?\n[ \t]*\S.*)*`,
    String.raw`(\x60+)[^\x60][^]{0,500}?\2|\$\$[^]*?\$\$|\\[<{]|\{/\*[^]*?\*/\}`,
    String.raw`^(?<=\n[ \t]*\r?\n)(?<indented>(?: {4}|\t).*\S.*(?:\r?\n(?: {4}|\t).*)*)`,
    "(?<mark>[<{])",
  ].join("|"),
  "gm",
);
const TAG_START = /<\/?(?:[A-Za-z_$][\w$.-]*(?=[\s/>])|(?=>))/y;
const ATTRIBUTE = /\s*[A-Za-z_$][\w$:-]*(?:\s*=\s*(?:"[^"]*"|'[^']*'|(?=\{)))?|\s*(?=\{)/y;
const TAG_END = /\s*\/?>/y;
const LONGEST_EXPRESSION = 20_000;
const LONGEST_PARAGRAPH = 5000;

function endOf(pattern: RegExp, text: string, offset: number): number | undefined {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

function endOfExpression(text: string, start: number): number | undefined {
  let depth = 0;
  const code = text.slice(start, start + LONGEST_EXPRESSION);
  for (const { 0: piece, index } of code.matchAll(/[{}]|"[^"\n]*"|'[^'\n]*'|`[^`]*`/g)) {
    depth += piece === "{" ? 1 : piece === "}" ? -1 : 0;
    if (depth === 0) return start + index + 1;
  }
  return undefined;
}

function endOfTag(text: string, start: number): number | undefined {
  let offset = endOf(TAG_START, text, start);
  while (offset !== undefined) {
    const end = endOf(TAG_END, text, offset);
    if (end) return end;
    offset = endOf(ATTRIBUTE, text, offset);
    if (offset && text[offset] === "{") offset = endOfExpression(text, offset);
  }
  return undefined;
}

const paragraphsBefore = (text: string, offset: number) =>
  text.slice(Math.max(offset - LONGEST_PARAGRAPH, 0), offset).split(/\n[ \t]*\r?\n/);

/** Indented lines that go on a list or lie in a component are not code. */
function isIndentedCode(text: string, offset: number, lines: string): boolean {
  const outer = paragraphsBefore(text, offset).findLast((paragraph) => /^\s{0,3}\S/.test(paragraph)) ?? "";
  return !/^\s*<|^ *(?:[-*+]|\d+[.)]) /m.test(outer) && !/^\s*<\/?[A-Z]/.test(lines);
}

export function maskMdxOne(text: string): string {
  const written: string[] = [];
  let position = 0;
  const mask = (start: number, replacement: string) => {
    written.push(text.slice(position, start), replacement);
    position = start + replacement.length;
  };
  NOTABLE.lastIndex = 0;
  for (let match = NOTABLE.exec(text); match; match = NOTABLE.exec(text)) {
    const { index, groups: { indented, mark } = {} } = match;
    if (indented && isIndentedCode(text, index, indented)) mask(index, blank(indented));
    else if (indented && !/^\s*(?:```|~~~)/.test(indented)) NOTABLE.lastIndex = index + 1;
    if (!mark) continue;
    const isInJsx = () => /^\s*</.test(paragraphsBefore(text, index).at(-1) ?? "");
    const end = mark === "<" ? endOfTag(text, index) : isInJsx() ? endOfExpression(text, index) : undefined;
    if (end) NOTABLE.lastIndex = end;
    else mask(index, ",");
  }
  return written.join("") + text.slice(position);
}
