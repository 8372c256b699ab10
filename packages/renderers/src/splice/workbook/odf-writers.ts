import { cutLines, describeLanguage, type OdfSlot, parseInline, printInline } from "@isoglot/model";
import { type SlotWriters, writeInline } from "../slot-writer.js";
import { escapeOdfText } from "./quoting.js";

const WESTERN = /^(Latn|Cyrl|Grek|Armn|Geor)$/;
const ASIAN = /^(Han[st]|Jpan|Kore)$/;

export const ODF_WRITERS: SlotWriters<OdfSlot> = {
  "odf-text"({ segment, tags, line, base, around = ["", ""] }, context) {
    const whole = context.changed(segment);
    if (whole === undefined) return undefined;
    const translation = line ? (cutLines(whole, line.ends)[line.index] ?? "") : whole;
    let depth = 0;
    const written = parseInline(translation).map((token) => {
      if (token.kind === "open") depth++;
      if (token.kind === "close") depth--;
      const markup = writeInline(printInline([token]), tags, escapeOdfText, context);
      return base && depth === 0 && token.kind === "text" ? `${base}${markup}</text:span>` : markup;
    });
    return around.join(written.join(""));
  },
  "odf-mirror": ({ text }, { from = "en", target }) =>
    describeLanguage(from).direction === describeLanguage(target).direction ? undefined : text,
  "odf-locale"({ value, script }, { from, target }) {
    if (from === target) return undefined;
    if (value === "writing-mode") {
      const { direction } = describeLanguage(target);
      if (from && describeLanguage(from).direction === direction) return undefined;
      return direction === "rtl" ? "rl-tb" : "lr-tb";
    }
    const { language, region = "none", script: written = "Latn" } = new Intl.Locale(target).maximize();
    if (script !== (WESTERN.test(written) ? "western" : ASIAN.test(written) ? "asian" : "complex"))
      return undefined;
    return value === "language" ? language : region;
  },
};
