import type { MarkdownSyntax, Range } from "@isoglot/model";
import { readHtml } from "../html/extract-html.js";
import type { HtmlNode } from "../html/parse-html.js";
import { addRun } from "../text/runs.js";
import { addSlot, excerptAt, type Scope, warnAt } from "../text/scope.js";
import { labelSegment, TableLabels } from "../text/table-labels.js";
import { type AnchorRules, anchorNamer, LAST_ATTRIBUTES } from "./anchors.js";
import { findDrawnTables } from "./drawn-tables.js";
import { addFence } from "./fences.js";
import { addTitle, blockPieces, elementOf, keepsContent, type Reader } from "./inline.js";
import { addJsxAttributes } from "./jsx-tags.js";
import { childOf, findTokens, type Token, unquotedText } from "./parse-markdown.js";
import { addOption, addParameters } from "./template-texts.js";

interface BlockReader extends Reader {
  from?: string;
  anchors: AnchorRules;
  anchorsOf(heading: Token): string[];
  /** Those that the reader has not yet passed. */
  drawnTables: (Range & { isReported?: boolean })[];
  /** An element that was opened in an earlier block, and whose content stays. */
  kept?: { name: string; depth: number };
}

/** A heading that names its own id: `{#id}`, or in MDX a comment that holds one. */
const OWN_ID = /\{:? ?(?:\/\* ?|[^{}]* )?#[^{}]+\}/;

const TEMPLATE_TAG = /\{\{[<%][\s\S]{0,500}?\}\}|\{%[\s\S]{0,500}?%\}/g;

function addText(reader: Reader, token: Token, syntax: MarkdownSyntax, role?: string) {
  const { scope, mdx } = reader;
  return addRun(scope, blockPieces(reader, token), { syntax, ...(mdx && { mdx }) }, { role });
}

/** A line of a generator's syntax, which a mask has made a heading. Its title, if it has one, is the heading's text. */
function addMaskedLine(reader: BlockReader, heading: Token, title: Token | undefined): void {
  const { scope } = reader;
  if (title) {
    addText(reader, title, "markdown-label", "title");
    return;
  }
  const line = { start: heading.start, end: heading.end };
  if (!addOption(scope, line) && !/^[%*]/.test(scope.text.charAt(line.start))) addParameters(scope, line);
}

function addHeading(reader: BlockReader, heading: Token): void {
  const { scope, anchors } = reader;
  const content = childOf(heading, `${heading.type}Text`);
  const isAtx = heading.type === "atxHeading";
  if (isAtx && scope.text[heading.start] !== "#") {
    addMaskedLine(reader, heading, content);
    return;
  }
  if (!content) return;
  const segment = addText(reader, content, isAtx ? "markdown-heading" : "markdown", "heading");
  if (OWN_ID.test(scope.text.slice(heading.start, heading.end))) return;
  const ids = reader.anchorsOf(heading);
  const [id] = ids;
  if (!segment || anchors.style === "none" || !id) return;
  // A heading has one attribute list, at its very end.
  const isListed = LAST_ATTRIBUTES.test(scope.text.slice(content.start, content.end));
  const style = isListed ? "listed" : anchors.fits(id) ? anchors.style : "html";
  const end = content.end - Number(isListed);
  addSlot(scope, { kind: "anchor", start: end, end, segment: segment.id, ids, style });
}

function findKept(source: string, nodes: readonly HtmlNode[]): BlockReader["kept"] {
  const last = nodes.at(-1);
  if (last?.kind !== "element" || last.closed) return undefined;
  const isKept = keepsContent(last, source.slice(last.start, last.content.start));
  return isKept ? { name: last.name, depth: 1 } : findKept(source, last.children);
}

function addHtmlBlock(reader: BlockReader, block: Token): void {
  const { scope, from, comments } = reader;
  const excerpt = excerptAt(scope, block.start, unquotedText(scope.text, block));
  reader.kept = findKept(excerpt.text, readHtml(excerpt, { from, comments }));
  if (!/<(?:pre|code|script|!--)/.test(excerpt.text)) addTemplateTags(excerpt);
}

function addTemplateTags(scope: Scope): void {
  for (const { 0: tag, index } of scope.text.matchAll(TEMPLATE_TAG))
    addParameters(scope, { start: index, end: index + tag.length });
}

/** Hugo replaces shortcodes first, so those that are indented within another are no code. */
function addIndentedShortcodes({ scope }: Reader, { start, end }: Token): void {
  const text = scope.text.slice(start, end);
  if (/^\s*\{\{[<%] *[a-z]/.test(text)) addTemplateTags(excerptAt(scope, start, text));
}

function addJsxTag(reader: BlockReader, token: Token): void {
  const tag = reader.scope.text.slice(token.start, token.end);
  const element = tag.endsWith("/>") ? undefined : elementOf(tag);
  if (element && keepsContent(element, tag)) reader.kept = { name: element.name, depth: 1 };
  else addJsxAttributes(reader.scope, token);
}

/** Follows the tags of a kept element through a block, to see whether it ends there. */
function skipKept(reader: BlockReader, kept: NonNullable<BlockReader["kept"]>, block: Token): void {
  const written = reader.scope.text.slice(block.start, block.end);
  for (const [, slash, name] of written.matchAll(/<(\/?)([\w.:-]+)[^<>]*(?<!\/)>/g)) {
    if (name?.toLowerCase() === kept.name) kept.depth += slash ? -1 : 1;
  }
  if (kept.depth <= 0) reader.kept = undefined;
}

function addTable(reader: BlockReader, { children }: Token): void {
  const table = new TableLabels();
  for (const [row, { children: parts }] of findTokens(children, "tableRow").entries()) {
    for (const [column, cell] of findTokens(parts, "tableHeader", "tableData").entries()) {
      const content = childOf(cell, "tableContent");
      const segment = content && addText(reader, content, "markdown-cell", "table cell");
      labelSegment(segment, { table, row, column, isHeader: row === 0 });
    }
  }
}

const BLOCKS: Record<string, (reader: BlockReader, token: Token) => void> = {
  paragraph: (reader, token) => addText(reader, token, "markdown"),
  table: addTable,
  atxHeading: addHeading,
  setextHeading: addHeading,
  definition: (reader, token) => addTitle(reader, childOf(token, "definitionTitle")),
  htmlFlow: addHtmlBlock,
  mdxJsxFlowTag: addJsxTag,
  codeFenced: addFence,
  codeIndented: addIndentedShortcodes,
};

/** Whether a block is part of a drawn table, which is then reported. A table in a code block is only code. */
function isInDrawnTable({ scope, drawnTables }: BlockReader, { type, start, end }: Token): boolean {
  while (drawnTables[0] && drawnTables[0].end <= start) drawnTables.shift();
  const [table] = drawnTables;
  if (!table || start < table.start || end > table.end || type.startsWith("code")) return false;
  const message =
    "A table that is drawn with dashes and spaces is kept as it is. Write it as a pipe table to have it translated.";
  if (!table.isReported) warnAt(scope, table.start, "text-skipped", message);
  table.isReported = true;
  return true;
}

function walk(reader: BlockReader, tokens: Iterable<Token>): void {
  for (const token of tokens) {
    const read = BLOCKS[token.type];
    if (!read) walk(reader, token.children);
    else if (isInDrawnTable(reader, token)) continue;
    else if (!reader.kept) read(reader, token);
    else if (!token.type.startsWith("code")) skipKept(reader, reader.kept, token);
  }
}

export function readBlocks(
  tokens: Iterable<Token>,
  options: Omit<BlockReader, "anchorsOf" | "drawnTables">,
): void {
  const { text } = options.scope;
  const reader: BlockReader = {
    ...options,
    anchorsOf: anchorNamer(text, options.anchors),
    drawnTables: findDrawnTables(text),
  };
  walk(reader, tokens);
  if (!reader.kept) return;
  const message = `<${reader.kept.name}> is never closed, so the text after it was not translated.`;
  reader.scope.collection.warnings.push({ code: "text-skipped", message });
}
