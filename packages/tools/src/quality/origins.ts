import { type Markup, printInline, type Range, type SpliceLayout, type TagMarkup } from "@isoglot/model";
import type { ExtractedDocument } from "@isoglot/pipeline";
import { decodeAs } from "@isoglot/text/encoding";

/** Where a segment stands in a text file. The segments of one message share a range. */
export interface Origin extends Range {
  /** What each of its tags stands for, by the tag as it is written. */
  literals: ReadonlyMap<string, string>;
  /** The markup within the range. */
  markup: Range[];
}

export interface Origins {
  text: string;
  layout: SpliceLayout;
  bySegment: Map<string, Origin>;
}

function markupByTag(tags: readonly TagMarkup[] = []): [tag: string, markup: Markup][] {
  return tags.flatMap((markup, index): [string, Markup][] => {
    const tag = (kind: "atom" | "open" | "close") => printInline([{ kind, id: index + 1 }]);
    if (typeof markup === "string" || Array.isArray(markup)) return [[tag("atom"), markup]];
    return [
      [tag("open"), markup.open],
      [tag("close"), markup.close],
    ];
  });
}

/** Nothing, for a file that is not one text. */
export function findOrigins(bytes: Uint8Array, { layout }: ExtractedDocument): Origins | undefined {
  if (layout.kind !== "splice") return undefined;
  const text = decodeAs(bytes, layout.encoding);
  const written = (markup: Markup) => (typeof markup === "string" ? markup : text.slice(...markup));
  const bySegment = new Map<string, Origin>();
  for (const slot of layout.slots) {
    if (!["inline", "prose", "cue", "field", "value"].includes(slot.kind)) continue;
    const tags = markupByTag("tags" in slot ? (slot.tags as TagMarkup[]) : []);
    const literals = new Map(tags.map(([tag, markup]) => [tag, written(markup)]));
    const markup = tags.flatMap(([, own]) => (typeof own === "string" ? [] : { start: own[0], end: own[1] }));
    const origin = { start: slot.start, end: slot.end, literals, markup };
    if ("segment" in slot && slot.segment !== undefined) bySegment.set(slot.segment, origin);
    for (const piece of slot.kind === "value" ? slot.message : []) {
      if (typeof piece === "string" || !("segment" in piece)) continue;
      // A message's tag may stand for one of the slot's.
      const inner = markupByTag(piece.tags).map(([tag, own]): [string, string] => [
        tag,
        literals.get(written(own)) ?? written(own),
      ]);
      bySegment.set(piece.segment, { ...origin, literals: new Map(inner) });
    }
  }
  return { text, layout, bySegment };
}
