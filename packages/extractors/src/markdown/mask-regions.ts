/**
 * The syntax of site generators that takes several lines: code between template tags, LaTeX environments, and
 * fences that hold prose. As in `mask-extensions.ts`, each becomes CommonMark of the same length.
 */
import { blank, maskAs } from "./mask-extensions.js";

const names = (list: string): ReadonlySet<string> => new Set(list.split(" "));

/** MyST's directives whose content is Markdown: those whose argument is a title, and those where it is not. */
const TITLED_DIRECTIVES = names(
  "admonition attention caution danger error hint important note seealso tip warning todo dropdown card margin " +
    "sidebar topic rubric table list-table tab-item tab grid-item-card exercise prf:theorem prf:lemma prf:definition",
);
const PROSE_DIRECTIVES = names(
  "figure figure-md epigraph highlights pull-quote grid grid-item tab-set div container only toggle solution " +
    "versionadded versionchanged deprecated prf:proof",
);
const CODE_DIRECTIVES = names(
  "code code-block code-cell sourcecode literalinclude include math mermaid toctree image raw eval-rst csv-table",
);
/** Template tags between which no Markdown stands. */
const CODE_TAGS =
  "highlight|codeblock|code-block|code-toggle|code|comment|math|katex|latex|goat|chart|plantuml|mermaid|javascript|stylesheet";
/** LaTeX's environments of running text. Any other is maths, a table or a drawing. */
const PROSE_ENVIRONMENT =
  /^(?:abstract|center|flushleft|flushright|quote|quotation|itemize|enumerate|description|theorem|lemma|corollary|proposition|definition|example|remark|proof|landscape|document)\*?$/;

const CANDIDATE =
  /^([ \t>]*(?:(?:[-*+]|\d{1,9}[.)]) +)?)((?:```|~~~|:::|\{[{%]|\\[[b]|% |import |export ).*)$/gm;
const FENCE = /^(?:(`{3,})(?!.*`)|(~{3,}|:{3,}))[ \t]*(.*?)[ \t]*$/;
const DIRECTIVE = /^(?<lead>[`~:]+ *\{(?<name>[a-z][\w:-]*)\} *)(?<title>.*)$/;
const OPTIONS =
  /(?:\r\n?|\n)[ \t>]*---(?:(?:\r\n?|\n).+?){1,50}?(?<=[\r\n][ \t>]*---)$|(?:(?:\r\n?|\n)[ \t>]*:[\w-]+:(?: .*)?$)+/my;
const CODE_TAG = new RegExp(String.raw`^(?:\{\{[<%]|\{%-?) *(${CODE_TAGS})(?![\w-])(?!.*/ ?[>%]\}\})`);
const LONG_TAG = /(?:\{\{[<%](?:(?!\}\})[\s\S]){0,5000}\}\}|\{%(?:(?!%\})[\s\S]){0,5000}%\})[ \t]*$/my;
const MATHS_BLOCK = /\\\[[ \t]*$[\s\S]{0,5000}?\\\][ \t]*$/my;
const MODULE_LINES =
  /(?:import (?:[\w$*, ]+(?:\{[^{}]*\})?|\{[^{}]*\}) from ["']|import ["'][@.]|export (?:const \w+ =|default [\w({]+[;(]|function \w+\()).*(?:(?:\r\n?|\n)[ \t]*\S.*)*/y;
const CAPTION = /^(?<lead>[ \t>]*\\caption\{)(?<title>.*?)(?<tail>\}(?:\s*\\label\{.*\})?\s*)$/;

export const hasModuleLines = (text: string) => new RegExp(`^${MODULE_LINES.source}`, "m").test(text);

/** Makes an empty heading of each line, which hides its words and has it searched for titles. Indented, it would be code. */
function asHeadings(text: string, column: number): string {
  return text.replace(/.+/g, (line, offset: number) => {
    const indent = offset ? Math.min(line.search(/[^\s>]|$/), column) : 0;
    return indent < line.length ? line.slice(0, indent) + asNothing(line.slice(indent)) : line;
  });
}
const asNothing = (text: string) => `#${blank(text.slice(1))}`;
const withCaptions = (text: string) =>
  text.replace(/.+/g, (line, offset: number) =>
    offset ? (maskAs("#", CAPTION, line) ?? blank(line)) : asNothing(line),
  );

interface Scan {
  source: string;
  mdx: boolean;
  isMyst: boolean;
  /** The fences that hold prose and are not yet closed, each with the mask of its last line. */
  open: { fence: string; mask(line: string): string }[];
  /** What is known to occur nowhere further on, so that many unclosed tags cost one search. */
  absent: Set<string>;
}

function matchAt(pattern: RegExp, source: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(source)?.[0];
}

/** The source from `start` to the end of the next match after `from`. */
function upTo({ source, absent }: Scan, start: number, from: number, closing: string): string | undefined {
  if (absent.has(closing)) return undefined;
  const pattern = new RegExp(closing, "gm");
  if (matchAt(pattern, source, from) !== undefined) return source.slice(start, pattern.lastIndex);
  absent.add(closing);
  return undefined;
}

/** Gives a region a code fence for its first and its last line. */
function asFenced(region: string): string {
  const fence = (line: string) => "```".padEnd(line.length);
  return region.replace(/^.*/, fence).replace(/(?<=[\r\n][ \t>]*)[^\s>].{2,}$/, fence);
}

function maskFence(scan: Scan, line: string, start: number, column: number): string | undefined {
  const [, ticks, other, info = ""] = FENCE.exec(line) ?? [];
  const fence = ticks ?? other;
  if (!fence) return undefined;
  const innermost = scan.open.at(-1);
  if (innermost && !info && fence.startsWith(innermost.fence)) return scan.open.pop()?.mask(line);
  if (info === "mdx-code-block") {
    scan.open.push({ fence, mask: blank });
    return blank(line);
  }
  const { name, lead = "" } = DIRECTIVE.exec(line)?.groups ?? {};
  const hasColons = fence.startsWith(":");
  const isKnown = name && (TITLED_DIRECTIVES.has(name) || PROSE_DIRECTIVES.has(name));
  if (name && (isKnown || (hasColons && !CODE_DIRECTIVES.has(name)))) {
    scan.open.push({ fence, mask: asNothing });
    const first = TITLED_DIRECTIVES.has(name) ? asNothing(lead) + line.slice(lead.length) : asNothing(line);
    return first + asHeadings(matchAt(OPTIONS, scan.source, start + line.length) ?? "", column);
  }
  if (hasColons && !name) return undefined;
  const code = upTo(scan, start, start + line.length, String.raw`^[ \t>]*${fence}+[ \t]*$`);
  return code && hasColons ? asFenced(code) : code;
}

function maskTemplate(scan: Scan, line: string, start: number, column: number): string | undefined {
  const name = CODE_TAG.exec(line)?.[1];
  const closing = String.raw`\{\{[<%] */ *${name} *[>%]\}\}|\{%-? *end${name} *-?%\}`;
  const code =
    name && !new RegExp(closing).test(line) ? upTo(scan, start, start + line.length, closing) : undefined;
  if (code) return name === "mermaid" ? asFenced(code) : asNothing(code);
  const tag = matchAt(LONG_TAG, scan.source, start);
  return tag && tag.length > line.length ? asHeadings(tag, column) : undefined;
}

function maskLatex(scan: Scan, line: string, start: number): string | undefined {
  const maths = matchAt(MATHS_BLOCK, scan.source, start);
  if (maths) return asNothing(maths);
  const name = /^\\begin\{([A-Za-z]+\*?)\}/.exec(line)?.[1];
  if (!name || PROSE_ENVIRONMENT.test(name)) return undefined;
  const environment = upTo(scan, start, start, String.raw`\\end\{${name.replace("*", "\\*")}\}`);
  return environment && withCaptions(environment);
}

/** The mask of what begins with a line, which may reach further. Nothing, where the line is left to others. */
function maskFrom(scan: Scan, line: string, start: number, prefix: string): string | undefined {
  if (line.startsWith("{")) return maskTemplate(scan, line, start, prefix.length);
  if (line.startsWith("\\")) return maskLatex(scan, line, start);
  if (line.startsWith("%")) return scan.isMyst ? asNothing(line) : undefined;
  if (!/^[ie]/.test(line)) return maskFence(scan, line, start, prefix.length);
  const code = scan.mdx || prefix ? undefined : matchAt(MODULE_LINES, scan.source, start);
  return code && blank(code);
}

/** Ordinary code fences are passed over, so that an example of a tag in one opens nothing. */
export function maskRegions(source: string, mdx: boolean): string {
  const isMyst =
    /^(?:\([\w:.-]+\)=|(?:```|:::)+\{(?:note|toctree|figure|admonition|warning|code-cell)\})/m.test(source);
  const scan: Scan = { source, mdx, isMyst, open: [], absent: new Set() };
  const written: string[] = [];
  let position = 0;
  CANDIDATE.lastIndex = 0;
  for (let match = CANDIDATE.exec(source); match; match = CANDIDATE.exec(source)) {
    const [, prefix = "", line = ""] = match;
    const start = match.index + prefix.length;
    const mask = maskFrom(scan, line, start, prefix);
    if (mask === undefined) continue;
    written.push(source.slice(position, start), mask);
    position = CANDIDATE.lastIndex = start + mask.length;
  }
  return written.join("") + source.slice(position);
}
