import { escapeXmlText, type LocaleSlot, type SlotCondition, type ValueSlot } from "@isoglot/model";
import { escapeCdata } from "../prose/escapes.js";
import { type SlotContext, type SlotWriters, writeInline } from "../slot-writer.js";
import {
  escapeAndroid,
  writeAppleString,
  writeJson,
  writePo,
  writeProperty,
  writeToml,
} from "./quote-strings.js";
import { writeMessage } from "./write-message.js";
import { writeYamlBlock, writeYamlScalar } from "./write-yaml.js";

function applies({ onlyFor, needs }: SlotCondition, context: SlotContext): boolean {
  if (onlyFor && !onlyFor.includes(context.target)) return false;
  return needs?.every((segment) => context.translation(segment) !== undefined) ?? true;
}

function hasChanged({ message }: ValueSlot, context: SlotContext): boolean {
  return message.some(
    (piece) =>
      typeof piece === "object" && "segment" in piece && context.changed(piece.segment) !== undefined,
  );
}

function spell(message: string, { style, tags }: ValueSlot, context: SlotContext): string {
  const { lineEnd } = context;
  if (style.type === "xml" || style.type === "android") {
    const escapeXml = style.cdata ? escapeCdata : escapeXmlText;
    const escapeWords = (words: string) =>
      escapeXml(style.type === "xml" ? words : escapeAndroid(words, style, message.startsWith(words)));
    const written = writeInline(
      message,
      tags,
      (words) => escapeWords(words).replaceAll("\n", lineEnd),
      context,
    );
    return style.type === "android" && !style.quoted ? written.replace(/^ | $/g, "\\u0020") : written;
  }
  const value = tags ? writeInline(message, tags, (words) => words, context) : message;
  switch (style.type) {
    case "json":
      return writeJson(value, style);
    case "yaml":
      return writeYamlScalar(value, style, lineEnd);
    case "yaml-block":
      return writeYamlBlock(value, style, lineEnd);
    case "toml":
      return writeToml(value, style, lineEnd);
    case "properties":
      return writeProperty(value, style);
    case "strings":
      return writeAppleString(value);
    case "po":
      return writePo(value, style, lineEnd);
  }
}

export const LOCALE_WRITERS: SlotWriters<LocaleSlot> = {
  edit: (slot, context) => (applies(slot, context) ? slot.text : undefined),
  value(slot, context) {
    if (!applies(slot, context) || (!slot.needs && !hasChanged(slot, context))) return undefined;
    return (
      (slot.before ?? "") + spell(writeMessage(slot.message, context), slot, context) + (slot.after ?? "")
    );
  },
};
