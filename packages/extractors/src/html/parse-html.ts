import { IsoglotError, type Range } from "@isoglot/model";
import { type Token, Tokenizer, TokenizerMode } from "parse5";
import { ENDED_BY, INLINE_ELEMENTS, VOID_ELEMENTS } from "./elements.js";

const MAX_DEPTH = 1024;

export interface HtmlAttribute extends Range {
  value: string;
  /** The range lies inside it. Empty where the value has none. */
  quote: string;
}

export interface HtmlElement extends Range {
  kind: "element";
  name: string;
  attributes: Map<string, HtmlAttribute>;
  content: Range;
  children: HtmlNode[];
  /** It has its end tag, or needs none. */
  closed: boolean;
}

/** `stray` is an end tag that closes nothing, a doctype, or a tag that the text ends in. */
export type HtmlNode = HtmlElement | (Range & { kind: "text" | "comment" | "stray" });

const TEXT_MODES = new Map<string, Tokenizer["state"]>([
  ["script", TokenizerMode.SCRIPT_DATA],
  ["style", TokenizerMode.RAWTEXT],
  ["xmp", TokenizerMode.RAWTEXT],
  ["title", TokenizerMode.RCDATA],
  ["textarea", TokenizerMode.RCDATA],
]);

const rangeOf = ({ location }: Pick<Token.TagToken, "location">): Range => ({
  start: location?.startOffset ?? 0,
  end: location?.endOffset ?? 0,
});

function attributesOf(source: string, token: Token.TagToken): Map<string, HtmlAttribute> {
  const attributes = new Map<string, HtmlAttribute>();
  const tagEnd = rangeOf(token).end;
  for (const { name, value } of token.attrs) {
    const from = (token.location?.attrs?.[name]?.startOffset ?? 0) + name.length;
    const [written, quote = "", inner = ""] =
      /^\s*=\s*(?:(["'])(.*?)\1|[^\s>]+)/s.exec(source.slice(from, tagEnd)) ?? [];
    if (written === undefined) {
      attributes.set(name, { value, quote, start: from, end: from });
      continue;
    }
    const end = from + written.length - quote.length;
    const length = quote ? inner.length : written.replace(/^\s*=\s*/, "").length;
    attributes.set(name, { value, quote, start: end - length, end });
  }
  return attributes;
}

/**
 * A tree of the tags as they are written. A browser's tree moves, copies and drops misplaced tags,
 * which would make ranges overlap, so only the standard's tokenizer is used.
 */
export function parseHtml(source: string, xhtml = false): HtmlNode[] {
  const top: HtmlNode[] = [];
  const open: HtmlElement[] = [];
  let position = 0;
  const append = (node: HtmlNode) => (open.at(-1)?.children ?? top).push(node);
  const advance = ({ start, end }: Range) => {
    if (start > position) append({ kind: "text", start: position, end: start });
    position = end;
  };
  const add = (kind: "comment" | "stray", range: Range) => {
    advance(range);
    append({ kind, ...range });
  };
  const endFrom = (depth: number, offset: number) => {
    for (const element of open.splice(depth)) element.end = element.content.end = offset;
  };

  function onStartTag(token: Token.TagToken): void {
    const { tagName: name, selfClosing } = token;
    const { start, end } = rangeOf(token);
    advance({ start, end });
    const ends = (other = "") =>
      ENDED_BY.get(name)?.has(other) ||
      (other === "p" && !INLINE_ELEMENTS.has(name) && !/-|^script$/.test(name));
    while (!xhtml && ends(open.at(-1)?.name)) endFrom(open.length - 1, start);
    const closed = selfClosing || (!xhtml && VOID_ELEMENTS.has(name));
    const attributes = attributesOf(source, token);
    const content = { start: end, end };
    const element: HtmlElement = {
      kind: "element",
      name,
      attributes,
      start,
      end,
      content,
      children: [],
      closed,
    };
    append(element);
    if (closed) return;
    if (open.push(element) > MAX_DEPTH) {
      throw new IsoglotError("limit-exceeded", `The HTML is nested deeper than the limit of ${MAX_DEPTH}.`);
    }
    if (!xhtml) tokenizer.state = TEXT_MODES.get(name) ?? tokenizer.state;
  }

  function onEndTag(token: Token.TagToken): void {
    const range = rangeOf(token);
    const depth = open.findLastIndex(({ name }) => name === token.tagName);
    const element = open[depth];
    if (!element) {
      add("stray", range);
      return;
    }
    advance(range);
    endFrom(depth, range.start);
    element.end = range.end;
    element.closed = true;
  }

  const ignore = () => undefined;
  const tokenizer: Tokenizer = new Tokenizer(
    { sourceCodeLocationInfo: true },
    {
      onStartTag,
      onEndTag,
      onComment: (token) =>
        add("comment", { ...rangeOf(token), end: Math.min(rangeOf(token).end, source.length) }),
      onDoctype: (token) => add("stray", rangeOf(token)),
      onEof: ignore,
      onCharacter: ignore,
      onNullCharacter: ignore,
      onWhitespaceCharacter: ignore,
    },
  );
  // This makes CDATA sections text, as they are in XML.
  tokenizer.inForeignNode = xhtml;
  tokenizer.write(source, true);
  const unfinished = source.slice(position).search(/<\/?[a-z]/i);
  if (unfinished >= 0) add("stray", { start: position + unfinished, end: source.length });
  advance({ start: source.length, end: source.length });
  endFrom(0, source.length);
  return top;
}
