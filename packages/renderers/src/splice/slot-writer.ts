import { type Markup, parseInline, type Slot, type TagMarkup, type Warning } from "@isoglot/model";

export interface SlotContext {
  /** The whole decoded source. */
  source: string;
  lineEnd: string;
  from?: string;
  target: string;
  /** A segment's source text, with its inline tags. */
  sourceText(segment: string): string;
  /** A segment's translation, or nothing where it failed, was not needed, or equals the source. */
  changed(segment: string): string | undefined;
  /** A segment's translation, even one that equals the source: for formats that hold both. */
  translation(segment: string): string | undefined;
  /** Writes markup. A range of the source comes with the slots nested in it filled. */
  markup(markup: Markup): string;
  /** A warning that names a segment is given that segment's place. */
  warn(warning: Warning): void;
}

/** The text that replaces a slot, or nothing to keep the source (slots nested in it are still filled). */
export type SlotWriter<S> = (slot: S, context: SlotContext) => string | undefined;

export type SlotWriters<S extends Slot> = { [Kind in S["kind"]]: SlotWriter<Extract<S, { kind: Kind }>> };

export function isSpan(tag: TagMarkup): tag is { open: Markup; close: Markup } {
  return typeof tag === "object" && !Array.isArray(tag);
}

/** Writes a translation with its words escaped and its tags turned back into markup. */
export function writeInline(
  text: string,
  tags: readonly TagMarkup[] | undefined,
  escapeWords: (words: string) => string,
  context: SlotContext,
): string {
  let written = "";
  for (const token of parseInline(text)) {
    if (token.kind === "text") {
      written += escapeWords(token.text);
      continue;
    }
    const tag = tags?.[token.id - 1] ?? "";
    written += context.markup(isSpan(tag) ? (token.kind === "close" ? tag.close : tag.open) : tag);
  }
  return written;
}
