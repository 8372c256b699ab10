import {
  lineEndOf,
  type RenderContext,
  type Rendered,
  type Segment,
  type Slot,
  type SpliceLayout,
  type Translations,
  type Warning,
} from "@isoglot/model";
import { decodeAs, encodeAs } from "@isoglot/text/encoding";
import { bilingualSlots } from "./bilingual/pair-slots.js";
import { fillSlots } from "./fill-slots.js";
import type { SlotContext, SlotWriter, SlotWriters } from "./slot-writer.js";

/** They must cover the kinds of slot that the layout has. */
export type Writers = Partial<SlotWriters<Slot>>;

type Languages = Pick<RenderContext, "from" | "target">;

/** A document's segments and translations, indexed once for all of its parts. */
export interface SpliceTexts {
  segments: Pick<ReadonlyMap<string, Segment>, "get">;
  translations: Translations;
}

export function indexTexts(segments: readonly Segment[], translations: Translations): SpliceTexts {
  // Most formats number their segments, and an object holds those in a fifth of the room that a map takes.
  const byId: Record<string, Segment> = Object.create(null);
  for (const segment of segments) byId[segment.id] = segment;
  return { segments: { get: (id) => byId[id] }, translations };
}

function spliceText(
  writers: Writers,
  source: string,
  slots: readonly Slot[],
  texts: SpliceTexts,
  { from, target }: Languages,
) {
  const warnings: Warning[] = [];
  const sourceText = (id: string) => texts.segments.get(id)?.text ?? "";
  const translation = (id: string) => texts.translations[id]?.text;
  const shared: Omit<SlotContext, "markup"> = {
    source,
    lineEnd: lineEndOf(source),
    from,
    target,
    sourceText,
    translation,
    changed: (id) => (translation(id) === sourceText(id) ? undefined : translation(id)),
    warn: (warning) => warnings.push({ place: texts.segments.get(warning.segment ?? "")?.place, ...warning }),
  };
  const text = fillSlots(source, slots, (slot, markup) => {
    const write = writers[slot.kind] as SlotWriter<Slot>;
    return write(slot, { markup, ...shared });
  });
  return { text, warnings };
}

/** Splices one text: a whole file, or a part of a package. Where nothing changes, the same bytes come back. */
export function spliceWith(
  writers: Writers,
  bytes: Uint8Array,
  layout: SpliceLayout,
  texts: SpliceTexts,
  context: Languages & Partial<Pick<RenderContext, "mime" | "settings">>,
): Rendered {
  const { encoding } = layout;
  const source = decodeAs(bytes, encoding);
  const isBilingual = context.settings?.layout === "bilingual";
  const slots = isBilingual ? bilingualSlots(source, layout.slots, context.mime) : layout.slots;
  const { text, warnings } = spliceText(writers, source, slots, texts, context);
  const encoded = text === source ? bytes : encodeAs(text, encoding);
  if (encoded) return { bytes: encoded, warnings };

  const declaration: Slot[] = encoding.declaration
    ? [{ kind: "fixed", text: "UTF-8", ...encoding.declaration }]
    : [];
  const redeclared = spliceText(writers, source, [...slots, ...declaration], texts, context);
  const message = `${encoding.name} cannot hold the translation, so it was written as UTF-8.`;
  return {
    bytes: Buffer.from(redeclared.text),
    warnings: [...warnings, { code: "encoding-changed", message }],
  };
}
