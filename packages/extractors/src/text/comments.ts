import type { ProseForm, Range } from "@isoglot/model";
import { isProse } from "@isoglot/text";
import { type Piece, plainText, readPieces } from "./pieces.js";
import { addRun } from "./runs.js";
import type { Scope } from "./scope.js";

/** Comments that tools read. */
const DIRECTIVE =
  /^(?:eslint|prettier-|biome-|stylelint|markdownlint|tslint|jshint|istanbul |[cv]8 ignore|webpack[A-Z]|globals? \w+(?:[,:]|$)|#|\[if |<!\[endif|\/?ko\b|\/?wp:|SPDX-|Copyright\b|(?:more|truncate|toc|tocstop)$|@)/;
const COMMENTED_CODE =
  /[{}]$|[)\]\w];$(?<=[=(.].*)|^<\/?[a-z!]|^(?:import|export|const|let|var|return) .*[=("']|^[\w.]+\(.*\)[,;]?$/i;
/** What stands before the words of a line: a list marker, a task word, a JSDoc tag with its type and name. */
const LEAD =
  /^(?:[-*+] |\d+[.)] |(?:TODO|FIXME|NOTE)(?:\(\w+\))?:? |@(?:param|arg|prop|property|template) +(?:\{.*?\}+ +)?(?:\[.*?\]|\S+) +(?:- )?|@(?:returns?|throws|deprecated|description|summary|remarks|file) +(?:\{.*?\}+ +)?)/;
const INLINE_CODE = { pattern: /(?<atom>`[^`]+`|\{@[^{}]+\}|<\/?[a-z][^<>]*>)/gi };

/** The lines of a comment's body, without what `prefix` matches at the start of each. */
export function commentLines(source: string, body: Range, prefix = /^\s*/): Range[] {
  return [...source.slice(body.start, body.end).matchAll(/^.*$/gm)].flatMap((match) => {
    // Between the two characters of CRLF there is no line.
    if (source.startsWith("\r\n", body.start + match.index - 1)) return [];
    const line = match[0].trimEnd();
    const start = body.start + match.index;
    return { start: start + (prefix.exec(line)?.[0].length ?? 0), end: start + line.length };
  });
}

/** Adds each paragraph of a comment. Directives, examples and code that was commented out stay. */
export function addComment(scope: Scope, lines: readonly Range[], form: ProseForm): void {
  let paragraph: Piece[] = [];
  let example: "fence" | "tag" | undefined;
  const flush = () => {
    if (isProse(plainText(paragraph))) addRun(scope, paragraph, form, { role: "comment" });
    paragraph = [];
  };
  for (const { start, end } of lines) {
    const line = scope.text.slice(start, end);
    const fence = line.startsWith("```");
    if (line.startsWith("@") && example !== "fence")
      example = line.startsWith("@example") ? "tag" : undefined;
    if (fence) example = example === "fence" ? undefined : "fence";
    const lead = LEAD.exec(line)?.[0].length ?? 0;
    const words = line.slice(lead);
    const isCode = DIRECTIVE.test(words) || (COMMENTED_CODE.test(words) && !/\{@[^{}]+\}$/.test(words));
    const skipped = fence || example || isCode || !/\p{L}/u.test(words);
    if (skipped || lead > 0) flush();
    if (skipped) continue;
    const previous = paragraph.at(-1);
    if (previous) paragraph.push({ kind: "space", start: previous.end, end: start, wraps: true });
    paragraph.push(...readPieces(scope.text, { start: start + lead, end }, INLINE_CODE));
  }
  flush();
}

/** Adds a `<!-- -->` comment, given with its delimiters. */
export function addMarkupComment(scope: Scope, { start, end }: Range): void {
  if (!scope.text.startsWith("<!--", start) || !scope.text.endsWith("-->", end)) return;
  const lines = commentLines(scope.text, { start: start + 4, end: end - 3 }, /^\s*(?:~\s*)?/);
  addComment(scope, lines, { syntax: "markup-comment" });
}
