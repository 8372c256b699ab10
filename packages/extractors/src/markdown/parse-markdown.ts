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

function eventsOf(text: string, extensions: Extension[]) {
  try {
    return postprocess(
      parse({ extensions })
        .document()
        .write(preprocess()(text, undefined, true)),
    );
  } catch (error) {
    // Any text is valid Markdown. Only the MDX extension refuses one, and it says where.
    const { line, column } = error as { line?: number; column?: number };
    throw line === undefined ? error : malformedMdx(line, column ?? 1, messageOf(error));
  }
}

export async function parseMarkdown(text: string, mdx: boolean): Promise<Token[]> {
  const extensions = [gfm(), mathWithoutPrices()];
  if (mdx) extensions.push((await import("micromark-extension-mdxjs")).mdxjs());
  const top: Token[] = [];
  const open: Token[] = [];
  for (const [step, { type, start, end }] of eventsOf(text, extensions)) {
    if (step === "exit") {
      open.pop();
      continue;
    }
    const token: Token = { type, start: start.offset, end: end.offset, children: [] };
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
