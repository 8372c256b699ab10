import { IsoglotError, messageOf, type Range } from "@isoglot/model";
import { type Options, parse, postprocess, preprocess } from "micromark";
import { gfm } from "micromark-extension-gfm";
import { math } from "micromark-extension-math";

/** One of micromark's tokens, with those inside it. Every character of the source belongs to one. */
export interface Token extends Range {
  type: string;
  children: Token[];
}

type Extension = NonNullable<Options["extensions"]>[number];

const DOLLAR = 36;
const MAX_DEPTH = 1024;
const WINDOW_LENGTH = 4000;
/** After a blank line, a line at the margin ends every block but a fence, maths and some HTML. */
const SECTION_START = /(?<=\n\r?\n)(?=\S)/;
/** A section with no definition, which neither opens nor closes one of those, can be left out of the search. */
const BEARS_ON_DEFINITIONS = /\]:|```|~~~|\$\$|[<>]/;

/** As in Pandoc, single dollar signs enclose maths only where they hug it, so that prices stay text. */
function mathWithoutPrices(): Extension {
  const extension = math();
  const construct = [extension.text?.[DOLLAR] ?? []].flat()[0];
  if (!construct) return extension;
  const tokenize: typeof construct.tokenize = function (effects, ok, nok) {
    const start = this.now();
    const decide: typeof ok = (next) => {
      const written =
        this.sliceSerialize({ start, end: this.now() }) + String.fromCharCode(Math.max(next ?? 0, 0));
      return /^\$\$|^\$\S(?:.*\S)?\$\D$/s.test(written) ? ok(next) : nok(next);
    };
    return construct.tokenize.call(this, effects, decide, nok);
  };
  return { ...extension, text: { [DOLLAR]: { ...construct, tokenize } } };
}

export function malformedMdx(line: number, column: number, cause: string): IsoglotError {
  return new IsoglotError("syntax-error", `Malformed MDX at line ${line}, column ${column}: ${cause}.`);
}

/** The labels of the links and footnotes that a document defines. Parsing adds to them. */
interface Definitions {
  defined: string[];
  gfmFootnotes: string[];
}

function eventsOf(text: string, extensions: Extension[], definitions?: Definitions) {
  try {
    const parser = Object.assign(parse({ extensions }), definitions);
    return postprocess(parser.document().write(preprocess()(text, undefined, true)));
  } catch (error) {
    // Any text is valid Markdown. Only the MDX extension refuses one, and it says where.
    const { line, column } = error as { line?: number; column?: number };
    throw line === undefined ? error : malformedMdx(line, column ?? 1, messageOf(error));
  }
}

/** `offset` is where the parsed text begins in its document. */
function treeOf(events: ReturnType<typeof eventsOf>, offset = 0): Token[] {
  const top: Token[] = [];
  const open: Token[] = [];
  for (const [step, { type, start, end }] of events) {
    if (step === "exit") {
      open.pop();
      continue;
    }
    const token: Token = { type, start: offset + start.offset, end: offset + end.offset, children: [] };
    (open.at(-1)?.children ?? top).push(token);
    if (open.push(token) > MAX_DEPTH) {
      throw new IsoglotError(
        "limit-exceeded",
        `The Markdown is nested deeper than the limit of ${MAX_DEPTH}.`,
      );
    }
  }
  return top;
}

export async function parseMdx(text: string): Promise<Token[]> {
  const { mdxjs } = await import("micromark-extension-mdxjs");
  return treeOf(eventsOf(text, [gfm(), mathWithoutPrices(), mdxjs()]));
}

/**
 * The blocks of a window that no later line can change, and where the rest begins. A block or a list item
 * at the margin starts afresh, so parsing can too. Nothing, where the window is all one block.
 */
function finishedBlocks(
  text: string,
  blocks: Token[],
  from: number,
): { blocks: Token[]; end: number } | undefined {
  const isAtMargin = ({ start }: Token) =>
    start > from && /[\r\n]/.test(text.charAt(start - 1)) && /\S/.test(text.charAt(start));
  const followsBlank = ({ start }: Token) => /(?:\n\r?\n|\r\r)$/.test(text.slice(start - 3, start));
  const last = blocks.findLastIndex(
    (block) => isAtMargin(block) && (followsBlank(block) || block.type === "atxHeading"),
  );
  const next = blocks[last];
  if (next) return { blocks: blocks.slice(0, last), end: next.start };
  const [list] = blocks;
  const item = list?.children.findLast((child) => child.type === "listItemPrefix" && isAtMargin(child));
  if (!list?.type.startsWith("list") || !item) return undefined;
  return { blocks: list.children.filter(({ end }) => end <= item.start), end: item.start };
}

function* blocksOf(text: string, definitions: Definitions, windowLength: number): Generator<Token> {
  const extensions = [gfm(), mathWithoutPrices()];
  let [from, length] = [0, windowLength];
  while (from < text.length) {
    const end = text.indexOf("\n", from + length) + 1 || text.length;
    const own = { defined: [...definitions.defined], gfmFootnotes: [...definitions.gfmFootnotes] };
    const blocks = treeOf(eventsOf(text.slice(from, end), extensions, own), from);
    const finished = end === text.length ? { blocks, end } : finishedBlocks(text, blocks, from);
    length = finished ? windowLength : length * 2;
    if (!finished) continue;
    definitions.defined = [...new Set(own.defined)];
    definitions.gfmFootnotes = [...new Set(own.gfmFootnotes)];
    yield* finished.blocks;
    from = finished.end;
  }
}

/** A document's blocks in turn. It is parsed a window at a time, since the parser needs 300 bytes for each of the text's. */
export function parseMarkdown(text: string, windowLength = WINDOW_LENGTH): Iterable<Token> {
  const definitions: Definitions = { defined: [], gfmFootnotes: [] };
  // A link may stand before its definition, so the definitions that lie beyond the first window are found first.
  if (text.length > windowLength && text.includes("]:")) {
    const sections = text.split(SECTION_START).filter((section) => BEARS_ON_DEFINITIONS.test(section));
    const lastDefinition = sections.findLastIndex((section) => section.includes("]:"));
    for (const _ of blocksOf(sections.slice(0, lastDefinition + 1).join(""), definitions, windowLength));
  }
  return blocksOf(text, definitions, windowLength);
}

/** Follows a path of token types, taking the first child at each step. */
export function childOf(parent: Token, ...path: string[]): Token | undefined {
  let token: Token | undefined = parent;
  for (const type of path) token = token?.children.find((child) => child.type === type);
  return token;
}

/** The outermost tokens of some types, in document order. */
export function findTokens(tokens: readonly Token[], ...types: string[]): Token[] {
  return tokens.flatMap((token) =>
    types.includes(token.type) ? token : findTokens(token.children, ...types),
  );
}

/** The source of a token with spaces for the quote markers in it, so that another parser can read it. */
export function unquotedText(source: string, token: Token): string {
  let text = "";
  for (const { start } of findTokens(token.children, "blockQuoteMarker")) {
    text += `${source.slice(token.start + text.length, start)} `;
  }
  return text + source.slice(token.start + text.length, token.end);
}
