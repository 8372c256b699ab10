/**
 * Site generators add syntax that CommonMark reads as words. Before parsing, each such line is turned into
 * CommonMark of the same length and shape, so that offsets hold and only its title is left as text.
 * A mask that falls inside a code block does no harm, since text is always taken from the real source.
 */

export const blank = (text: string) => text.replace(/[^\r\n]/g, " ");

/** Each finds a line's `lead`, which says what it is, any `title`, and a `tail`. */
const HEADING_LIKE = [
  // Containers: `:::tip[Title]`, `::: tip Title {open}`, `:::`.
  /^(?<lead>:{3,}[\w-]+\[)(?<title>.*)(?<tail>\](?:\{.*\})?\s*)$/,
  /^(?<lead>:{3,} *[\w-]+ +)(?<title>[^\s{:].*?)(?<tail>(?: \{[^{}]*\})?(?: :+)?\s*)$/,
  /^(?<lead>:{3,}.*)$/,
  // PyMdown's blocks: `/// note | Title`, `///`. Their options are indented, and so are read as code.
  /^(?<lead>\/{3,} *(?!html\b)[\w-]+ *\| *)(?<title>.*)$/,
  /^(?<lead>\/{3,}(?: *[\w-]+(?: *\|.*)?)?\s*)$/,
  // MyST's targets, and attribute lists and LaTeX's commands on a line of their own.
  /^(?<lead>(?:\([\w:.-]+\)=|\{:[^{}]*\}|\\(?:begin|end)\{[A-Za-z*]+\}|\\(?:new|clear)page)\s*)$/,
  // What an abbreviation stands for.
  /^(?<lead>\*\[[^\]]+\]: +)(?<title>.*)$/,
  // Includes, tables of contents, and template statements on a line of their own.
  /^(?<lead>(?:<<< |-+8<-+|@\[code\b).*|\[\[?(?:toc|TOC|_TOC_)\]\]?\s*)$/,
  /^(?<lead>(?:\{%(?:(?!%\}).)*%\}|\{\{[<%](?:(?!\}\}).)*\}\})\s*)$/,
];
const ALERT = /^(?<lead>\[![\w-]+\][+-]? *)(?<title>.*)$/;
/** MkDocs indents the body of an admonition or tab, as a list item's is. */
const ITEM_LIKE =
  /^(?<lead>(?:(?:!!!|\?\?\?\+?) +[\w-]+(?: [\w -]*)?|===[+!]? +(?="))"?)(?:(?<=")(?<title>.*)(?<tail>"\s*))?$/;

const HEADING_ID = / \\?\{#[^\s{}]+\}\s*$/;

export function maskAs(marker: string, pattern: RegExp, line: string): string | undefined {
  const { lead, title = "", tail = "" } = pattern.exec(line)?.groups ?? {};
  return lead && marker.padEnd(lead.length) + title + blank(tail);
}

function maskLine(line: string, quoted: boolean): string {
  if (line.startsWith("#")) return line.replace(HEADING_ID, blank);
  for (const pattern of quoted ? [ALERT, ...HEADING_LIKE] : HEADING_LIKE) {
    const masked = maskAs("#", pattern, line);
    if (masked) return masked;
  }
  return maskAs("-  #", ITEM_LIKE, line) ?? line;
}

export function maskExtensions(source: string, mdx: boolean): string {
  const masked = source.replace(
    /^([ \t>]*)([:<@*[{!?=#/(\\-].{0,1000})$/gm,
    (_, prefix: string, line: string) => prefix + maskLine(line, prefix.includes(">")),
  );
  if (!mdx) return masked;
  // MDX itself has no HTML comments, but Docusaurus allows them.
  return masked.replace(/<!--((?:(?!<!--|\*\/|```).)*?)-->/gs, "{/* $1*/}");
}
