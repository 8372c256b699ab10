import type { FieldSlot } from "@isoglot/model";
import { type SlotContext, writeInline } from "../slot-writer.js";
import { onOneLine, withoutControls } from "./line-breaks.js";

/** Spreadsheets run a cell that starts with one of these, in either width. */
const FORMULA_START = /^\s*[=+\-@＝＋－＠]/;
/** A sign before plain words calls nothing, so it may stay where the source began with it. */
const SIGNED_WORDS = /^[-+=@][-= ]*[\p{L}\p{N}][^(|!]*$/u;

export function writeField(slot: FieldSlot, context: SlotContext): string | undefined {
  if (slot.fills && slot.fills !== context.target) return undefined;
  const translation = slot.fills ? context.translation(slot.segment) : context.changed(slot.segment);
  if (translation === undefined) return undefined;
  const source = context.sourceText(slot.segment);
  let text = writeInline(withoutControls(translation), slot.tags, (words) => words, context);
  // Many readers of TSV know no quotes, so a field that had none does not come to need them.
  const isBareTsv = slot.separator === "\t" && !slot.quoted;
  if (isBareTsv) text = onOneLine(text).replaceAll("\t", " ");
  if (FORMULA_START.test(text) && !(SIGNED_WORDS.test(text) && source.startsWith(text.charAt(0)))) {
    text = `'${text}`;
    const message =
      "An apostrophe was put before the translation, which a spreadsheet would run as a formula.";
    context.warn({ code: "translation-adjusted", message, segment: slot.segment });
  }
  const innerLineEnd = /\r\n?|\n/.exec(context.source.slice(slot.start, slot.end))?.[0] ?? context.lineEnd;
  const [before, after] = slot.padding ?? ["", ""];
  const value = before + text.replace(/\r\n?|\n/g, innerLineEnd) + after;
  const needsQuotes = isBareTsv
    ? /^\s*"/.test(value)
    : /["\r\n]/.test(value) || value.includes(slot.separator);
  return slot.quoted || needsQuotes ? `"${value.replaceAll('"', '""')}"` : value;
}
