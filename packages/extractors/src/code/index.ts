import type { Comment, Node } from "@babel/types";
import type { Range } from "@isoglot/model";
import { addComment, commentLines } from "../text/comments.js";
import { plainText, readPieces } from "../text/pieces.js";
import { addRun } from "../text/runs.js";
import { type Scope, warnAt } from "../text/scope.js";
import { textExtractor } from "../text/text-extractor.js";
import { type Audience, audienceOf, isRead, matchedStrings } from "./audience.js";
import { isJsxParent, JSX_TEXT, readJsx } from "./jsx.js";
import { childrenOf, parseCode, rangeOf } from "./parse-code.js";
import { readString } from "./strings.js";

interface Reader {
  scope: Scope;
  matched: ReadonlySet<string>;
}

/** Whether a string is to be translated. One that would be, were it not matched elsewhere, is reported. */
function isWanted({ scope, matched }: Reader, node: Node, text: string, audience: Audience): boolean {
  if (!isRead(text, audience)) return false;
  if (node.type !== "StringLiteral" || !matched.has(node.value)) return true;
  const message = `"${node.value}" was kept, since the code also compares it or uses it as a key or a type.`;
  warnAt(scope, rangeOf(node).start, "text-kept", message);
  return false;
}

/** An attribute in quotes has character references where a string has escapes. */
function addAttribute(reader: Reader, node: Node, audience: Audience): void {
  const { scope } = reader;
  const { start, end } = rangeOf(node);
  const pieces = readPieces(scope.text, { start: start + 1, end: end - 1 }, JSX_TEXT);
  if (!isWanted(reader, node, plainText(pieces), audience)) return;
  addRun(scope, pieces, { syntax: "markup-attribute", quote: scope.text.charAt(start) });
}

function readNode(reader: Reader, node: Node, audience: Audience): void {
  const { scope } = reader;
  if (isJsxParent(node)) {
    readJsx(scope, node, (code, shown) => readNode(reader, code, shown ? "people" : "unknown"));
    return;
  }
  const string = readString(scope.text, node);
  if (string && isWanted(reader, node, plainText(string.pieces), audience)) {
    addRun(scope, string.pieces, { syntax: "js-string", quote: string.quote });
  }
  for (const child of string?.inner ?? childrenOf(node)) {
    const isAttribute = node.type === "JSXAttribute" && child.type === "StringLiteral";
    (isAttribute ? addAttribute : readNode)(reader, child, audienceOf(child, node, audience));
  }
}

function addComments(scope: Scope, comments: readonly Comment[]): void {
  let lines: Range[] = [];
  const flush = () => {
    addComment(scope, lines, { syntax: "line-comment" });
    lines = [];
  };
  for (const comment of comments) {
    const { start, end } = rangeOf(comment);
    const isBlock = comment.type === "CommentBlock";
    if (isBlock || !/^(?:\r\n?|\n)[ \t]*$/.test(scope.text.slice(lines.at(-1)?.end ?? start, start))) flush();
    const body = commentLines(scope.text, { start: start + 2, end: isBlock ? end - 2 : end }, /^\s*[*/]*\s*/);
    if (!isBlock) lines.push(...body);
    // Minifiers keep a comment that starts with `!`, since it is a licence.
    else if (!comment.value.startsWith("!")) addComment(scope, body, { syntax: "block-comment" });
  }
  flush();
}

export const extractor = textExtractor({
  read(scope, { mime, settings }) {
    const { program, comments } = parseCode(scope.text, mime);
    readNode({ scope, matched: matchedStrings(program) }, program, "unknown");
    if (settings.comments) addComments(scope, comments ?? []);
  },
  parse: (text, { mime }) => parseCode(text, mime),
});
