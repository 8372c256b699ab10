import type { Folding, Range } from "@isoglot/model";
import type { Scalar } from "yaml";
import { linePrefix, plainText, type StringValue } from "../messages/catalog.js";

const USUAL_WIDTH = 80;
/** YAML 1.1, which Ruby and Python read, takes these for booleans. With a capital they are more often labels. */
const OLD_BOOLEAN = /^(?:y|n|yes|no|on|off|YES|NO|ON|OFF)$/;
const QUOTES = { QUOTE_SINGLE: "'", QUOTE_DOUBLE: '"', PLAIN: "" } as const;

/** How a text of several lines was wrapped. */
function foldingOf(text: string, { start, end }: Range, indent: string, leastWidth = 0): Folding {
  const column = linePrefix(text, start).length;
  const lines = text.slice(start - column, end).split(/\r\n?|\n/);
  return { width: lines.reduce((widest, line) => Math.max(widest, line.length), leastWidth), column, indent };
}

function readBlock(text: string, value: string, range: Range, folds: boolean): StringValue | undefined {
  const written = text.slice(range.start, range.end);
  const lead = /^[^\r\n]*\s*/.exec(written)?.[0].length ?? 0;
  const content = { start: range.start + lead, end: range.start + written.trimEnd().length };
  if (content.end <= content.start) return undefined;
  // With an indentation indicator, the first line's further spaces are content.
  const further =
    /(?:^|\n)([ \t]*)$/.exec(value.slice(0, value.length - value.trimStart().length))?.[1] ?? "";
  const prefix = linePrefix(text, content.start);
  const indent = prefix.slice(0, prefix.length - further.length);
  // Folding such a line would put its line ends into the value, and not folding the rest would drop theirs.
  if (folds && further) return undefined;
  const isWrapped = /\S[ \t]*(?:\r\n?|\n)[ \t]*\S/.test(text.slice(content.start, content.end));
  const fold = folds ? foldingOf(text, content, indent, isWrapped ? 0 : USUAL_WIDTH) : undefined;
  return {
    ...content,
    style: { type: "yaml-block", indent, ...(fold && { fold }) },
    ...plainText(value.trim()),
  };
}

/** A scalar as a string that may be translated. Nothing, where it is of another type. */
export function readScalar(text: string, scalar: Scalar, inFlow: boolean): StringValue | undefined {
  const { value, type = "PLAIN", tag } = scalar;
  if (typeof value !== "string" || !scalar.range || (tag && tag !== "tag:yaml.org,2002:str"))
    return undefined;
  const range = { start: scalar.range[0], end: scalar.range[1] };
  if (type === "BLOCK_LITERAL" || type === "BLOCK_FOLDED")
    return readBlock(text, value, range, type === "BLOCK_FOLDED");
  if (type === "PLAIN" && OLD_BOOLEAN.test(value)) return undefined;
  const indent = /[\r\n]([ \t]*)\S/.exec(text.slice(range.start, range.end))?.[1];
  const fold = indent ? foldingOf(text, range, indent) : undefined;
  const style = {
    type: "yaml",
    quote: QUOTES[type],
    ...(inFlow && { inFlow }),
    ...(fold && { fold }),
  } as const;
  return { ...range, style, ...plainText(value) };
}
