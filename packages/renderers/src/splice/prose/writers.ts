import { escapeXmlAttribute, type ProseSlot } from "@isoglot/model";
import type { SlotWriters } from "../slot-writer.js";
import { writeCue } from "./write-cue.js";
import { writeField } from "./write-field.js";
import { writeProse } from "./write-prose.js";

/** What is left of a heading in its slug. */
const slugged = (text: string) => text.toLowerCase().replace(/[^\p{L}\p{M}\p{N} _.-]/gu, "");

export const PROSE_WRITERS: SlotWriters<ProseSlot> = {
  prose: writeProse,
  cue: writeCue,
  field: writeField,
  anchor({ segment, ids, style }, context) {
    const translation = context.changed(segment);
    if (translation === undefined || slugged(translation) === slugged(context.sourceText(segment)))
      return undefined;
    if (style === "listed") return ` #${ids[0]}`;
    if (style === "attribute") return ` {#${ids[0]}}`;
    return ids.map((id) => `<a id="${escapeXmlAttribute(id)}"></a>`).join("");
  },
  added: ({ text, segments }, context) =>
    segments.some((segment) => context.changed(segment) !== undefined) ? text : undefined,
  charset({ segments }, context) {
    const isNeeded = segments.some((segment) => /\P{ASCII}/u.test(context.changed(segment) ?? ""));
    return isNeeded ? '<meta charset="utf-8">' : undefined;
  },
};
