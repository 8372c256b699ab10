import type { MarkdownSyntax, Settings } from "@isoglot/model";
import { readHtml } from "../html/extract-html.js";
import type { HtmlNode } from "../html/parse-html.js";
import { readMermaid } from "../mermaid/read-mermaid.js";
import { addRun } from "../text/runs.js";
import { addSlot, excerptAt } from "../text/scope.js";
import { anchorNamer } from "./anchors.js";
import { addTitle, blockPieces, elementOf, keepsContent, type Reader } from "./inline.js";
import { addJsxAttributes } from "./jsx-tags.js";
import { childOf, type Token, unquotedText } from "./parse-markdown.js";

interface BlockReader extends Reader {
  from?: string;
  anchorStyle: Settings["heading_anchors"];
  anchorsOf(heading: Token): string[];
  /** An element that was opened in an earlier block, and whose content stays. */
  kept?: { name: string; depth: number };
}

/** A heading that names its own id: `{#id}`, or in MDX a comment that holds one. */
const OWN_ID = /\{:? ?(?:\/\* ?)?#[^{}]+\}/;

function addText(reader: Reader, token: Token, syntax: MarkdownSyntax, role?: string) {
  const { scope, mdx } = reader;
  return addRun(scope, blockPieces(reader, token), { syntax, ...(mdx && { mdx }) }, { role });
}

function addHeading(reader: BlockReader, heading: Token): void {
  const { scope, anchorStyle: style } = reader;
  const content = childOf(heading, `${heading.type}Text`);
  if (!content) return;
  const isAtx = heading.type === "atxHeading";
  if (isAtx && scope.text[heading.start] !== "#") {
    addText(reader, content, "markdown-label", "title");
    return;
  }
  const segment = addText(reader, content, isAtx ? "markdown-heading" : "markdown", "heading");
  if (OWN_ID.test(scope.text.slice(heading.start, heading.end))) return;
  const ids = reader.anchorsOf(heading);
  if (!segment || style === "none" || ids.length === 0) return;
  addSlot(scope, { kind: "anchor", start: content.end, end: content.end, segment: segment.id, ids, style });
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
}

function addJsxTag(reader: BlockReader, token: Token): void {
  const tag = reader.scope.text.slice(token.start, token.end);
  const element = tag.endsWith("/>") ? undefined : elementOf(tag);
  if (element && keepsContent(element, tag)) reader.kept = { name: element.name, depth: 1 };
  else addJsxAttributes(reader.scope, token);
}

function addDiagram({ scope, comments }: Reader, fence: Token): void {
  const info = childOf(fence, "codeFencedFence", "codeFencedFenceInfo");
  if (!info || !/^\{?mermaid\}?$/i.test(scope.text.slice(info.start, info.end))) return;
  const lines = fence.children.filter(({ type }) => type === "codeFlowValue");
  const [start = fence.end, end = fence.end] = [lines[0]?.start, lines.at(-1)?.end];
  const text = unquotedText(scope.text, fence).slice(start - fence.start, end - fence.start);
  readMermaid(excerptAt(scope, start, text), { comments });
}

/** Follows the tags of a kept element through a block, to see whether it ends there. */
function skipKept(reader: BlockReader, kept: NonNullable<BlockReader["kept"]>, block: Token): void {
  const written = reader.scope.text.slice(block.start, block.end);
  for (const [, slash, name] of written.matchAll(/<(\/?)([\w.:-]+)[^<>]*(?<!\/)>/g)) {
    if (name?.toLowerCase() === kept.name) kept.depth += slash ? -1 : 1;
  }
  if (kept.depth <= 0) reader.kept = undefined;
}

const BLOCKS: Record<string, (reader: BlockReader, token: Token) => void> = {
  paragraph: (reader, token) => addText(reader, token, "markdown"),
  tableContent: (reader, token) => addText(reader, token, "markdown-cell", "table cell"),
  atxHeading: addHeading,
  setextHeading: addHeading,
  definition: (reader, token) => addTitle(reader, childOf(token, "definitionTitle")),
  htmlFlow: addHtmlBlock,
  mdxJsxFlowTag: addJsxTag,
  codeFenced: addDiagram,
};

function walk(reader: BlockReader, tokens: readonly Token[]): void {
  for (const token of tokens) {
    const read = BLOCKS[token.type];
    if (!read) walk(reader, token.children);
    else if (!reader.kept) read(reader, token);
    else if (token.type !== "codeFenced") skipKept(reader, reader.kept, token);
  }
}

export function readBlocks(tokens: readonly Token[], options: Omit<BlockReader, "anchorsOf">): void {
  const reader: BlockReader = { ...options, anchorsOf: anchorNamer(options.scope.text) };
  walk(reader, tokens);
  if (!reader.kept) return;
  const message = `<${reader.kept.name}> is never closed, so the text after it was not translated.`;
  reader.scope.collection.warnings.push({ code: "text-skipped", message });
}
