import {
  describeLanguage,
  escapeXmlAttribute,
  escapeXmlText,
  type FixedSlot,
  type InlineSlot,
  type LanguageSlot,
} from "@isoglot/model";
import { type SlotContext, type SlotWriters, writeInline } from "./slot-writer.js";

const ESCAPES: Record<InlineSlot["escape"], (words: string, context: SlotContext) => string> = {
  // A NUL would make the file binary to most programs.
  plain: (words, { lineEnd }) => words.replaceAll("\0", "").replace(/\r\n?|\n/g, lineEnd),
  "xml-text": (words, { lineEnd }) => escapeXmlText(words).replaceAll("\n", lineEnd),
  "xml-attribute": escapeXmlAttribute,
};

function wrapLines(text: string, wrap: NonNullable<InlineSlot["wrap"]>, lineEnd: string): string {
  const [first = "", ...rest] = text.split(" ");
  let written = first;
  let column = wrap.column + first.length;
  for (const word of rest) {
    const fits = column + 1 + word.length <= wrap.width;
    written += (fits ? " " : lineEnd + wrap.indent) + word;
    column = (fits ? column + 1 : wrap.indent.length) + word.length;
  }
  return written;
}

function withinLimit(text: string, { longest, segment }: InlineSlot, { warn }: SlotContext): string {
  if (!longest || text.length <= longest) return text;
  const message = `The translation was cut to the ${longest} characters that the format allows here.`;
  warn({ code: "translation-adjusted", message, segment });
  return `${text.slice(0, longest - 1).replace(/<x?\d*\/?$|\s+\S{0,20}$|[\ud800-\udbff]$/, "")}…`;
}

export const CORE_WRITERS: SlotWriters<InlineSlot | LanguageSlot | FixedSlot> = {
  fixed: (slot) => slot.text,
  inline(slot, context) {
    const whole = context.changed(slot.segment);
    if (whole === undefined) return undefined;
    const text = withinLimit(whole, slot, context);
    const written = writeInline(text, slot.tags, (words) => ESCAPES[slot.escape](words, context), context);
    return slot.wrap ? wrapLines(written, slot.wrap, context.lineEnd) : written;
  },
  language({ template }, { from, target }) {
    if (from === target) return undefined;
    return template
      .replaceAll("{tag}", target)
      .replaceAll("{locale}", target.replaceAll("-", "_"))
      .replaceAll("{dir}", describeLanguage(target).direction);
  },
};
