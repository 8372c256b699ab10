// What people read in a code fence: a diagram's labels, the captions of a cell or a directive, a table of contents.
import { readMermaid } from "../mermaid/read-mermaid.js";
import { addRun } from "../text/runs.js";
import { excerptAt, warnAt } from "../text/scope.js";
import type { Reader } from "./inline.js";
import { childOf, type Token, unquotedText } from "./parse-markdown.js";
import { addOption, addParameters } from "./template-texts.js";

const DIAGRAM = /^[`~:]+ *\{?mermaid\}?(?:\s|$)|^\{[{%][<%-]? *mermaid\b/i;
/** A directive of MyST, or a cell of Quarto or R Markdown: `{toctree}`, `{r name, fig.cap="A rose"}`. */
const BRACED = /^[`~:]+ *\{([a-z][\w:-]*)[\s,}]/;
/** Directives whose words are in a syntax that Isoglot does not read. */
const UNREAD = /^(?:eval-rst|csv-table|glossary)$/;
const OPTION_START = /^\s*(?::[\w-]+:|(?:#|\/\/|%%)\|)/;

export function addFence({ scope, comments }: Reader, fence: Token): void {
  const { start = 0, end = 0 } = childOf(fence, "codeFencedFence") ?? {};
  const opening = scope.text.slice(start, end).trimStart();
  const lines = fence.children.filter(({ type }) => type === "codeFlowValue");
  const name = BRACED.exec(opening)?.[1];
  const firstOfCode = name
    ? lines.findIndex((line) => !OPTION_START.test(scope.text.slice(line.start, line.end)))
    : 0;
  const options = lines.splice(0, firstOfCode < 0 ? lines.length : firstOfCode);
  for (const option of options) addOption(scope, option);
  if (name || /\stitle=/.test(opening)) addParameters(scope, { start, end });
  if (name && UNREAD.test(name))
    warnAt(scope, start, "text-skipped", `The content of {${name}} is kept as it is.`);
  for (const line of name === "toctree" ? lines : []) {
    const text = /^(.+?) <[^<>]+>\s*$/.exec(scope.text.slice(line.start, line.end))?.[1];
    const title = text && ({ kind: "text", start: line.start, end: line.start + text.length, text } as const);
    if (title) addRun(scope, [title], { syntax: "template-string" }, { role: "title" });
  }
  if (!DIAGRAM.test(opening)) return;
  const [from = fence.end, to = fence.end] = [lines[0]?.start, lines.at(-1)?.end];
  const text = unquotedText(scope.text, fence).slice(from - fence.start, to - fence.start);
  readMermaid(excerptAt(scope, from, text), { comments });
}
