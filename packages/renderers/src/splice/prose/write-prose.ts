import type { MarkdownSyntax, ProseSyntax, ProseTextSlot } from "@isoglot/model";
import { type SlotContext, writeInline } from "../slot-writer.js";
import { ESCAPES, escapeCdata, escapeMarkup } from "./escapes.js";
import { BREAK, markBreaks, onOneLine, withoutControls } from "./line-breaks.js";
import { mayStartLine, writeMarkdown } from "./write-markdown.js";

const OUTER_ESCAPES = { xml: escapeMarkup, cdata: escapeCdata };

function isMarkdown(syntax: ProseSyntax): syntax is MarkdownSyntax {
  return !Object.hasOwn(ESCAPES, syntax);
}

function writeWords(text: string, slot: ProseTextSlot, context: SlotContext): string {
  const { syntax, within } = slot;
  if (isMarkdown(syntax)) return writeMarkdown(text, slot, context);
  const escapeWords = (words: string) => {
    const escaped = ESCAPES[syntax](words, slot).replaceAll("\n", context.lineEnd);
    return within ? OUTER_ESCAPES[within](escaped) : escaped;
  };
  // Text that only looks like one of our tags is held as a string, and needs escaping like any other.
  const tags = slot.tags?.map((tag) => (typeof tag === "string" ? escapeWords(tag) : tag));
  return writeInline(text, tags, escapeWords, context);
}

function mayBreak(before: string, after: string, slot: ProseTextSlot): boolean {
  if (before.trim() === "" || after.trim() === "") return false;
  // Two spaces or a backslash before a line end are a hard break in Markdown.
  if (isMarkdown(slot.syntax)) return !/[\s\\]$|\n[ \t>]*$/.test(before) && mayStartLine(after.trim(), slot);
  // JSX drops a line end that touches a tag or an expression, and the space with it.
  return slot.syntax !== "jsx" || !(/[>}]\s*$/.test(before) || /^\s*[<{]/.test(after));
}

/** A Mermaid label needs quotes only once it holds more than words. */
function enclose(written: string, slot: ProseTextSlot): string {
  if (!slot.enclose) return written;
  const isPlain = /^[\p{L}\p{M}\p{N} ?!,']*$/u.test(written.replace(/<br\s*\/?>/gi, ""));
  if (slot.syntax === "mermaid-label" && isPlain) return written;
  if (slot.syntax === "mermaid-field" && /^[a-z]+$/i.test(written)) return written;
  return slot.enclose[0] + written + slot.enclose[1];
}

export function writeProse(slot: ProseTextSlot, context: SlotContext): string | undefined {
  const translation = context.changed(slot.segment);
  if (translation === undefined) return undefined;
  const clean = withoutControls(translation);
  const { text, used } = markBreaks(
    slot.syntax === "js-string" ? clean : onOneLine(clean),
    slot.breaks ?? [],
  );
  const lines = writeWords(text, slot, context).split(BREAK);
  const written = lines.map((line, index) => {
    const [before, markup] = [lines[index - 1], used[index - 1]];
    if (before === undefined) return line;
    return (markup !== undefined && mayBreak(before, line, slot) ? context.markup(markup) : " ") + line;
  });
  return enclose(written.join(""), slot);
}
