import { parseInline, type RunsSlot } from "@isoglot/model";
import type { Reading } from "../ooxml/plain-text.js";
import { markupOf } from "../ooxml/run-items.js";
import { contextOf, type RunsPlace, runsSlot, shownTags, type TaggedRuns } from "../ooxml/tag-runs.js";
import { addOthers, type InnerSentence } from "../ooxml/typed-runs.js";

/** A paragraph of the document that a table of contents or of figures may list. */
export interface Listed {
  segment: string;
  /** The text that each of its tags shows. */
  tags: string[];
}

export interface ContentsEntry {
  reading: Reading;
  runs: TaggedRuns;
  others: InnerSentence[];
  place: RunsPlace;
}

/** A paragraph's words as a reader sees them, with the results of its fields. */
export function shownSentence(runs: TaggedRuns): string {
  const tags = shownTags(runs);
  return parseInline(runs.text)
    .map((token) => (token.kind === "text" ? token.text : (tags[token.id - 1] ?? "")))
    .join("");
}

/** The heading's translation, in the entry's one format. */
function echo({ runs, place }: ContentsEntry, heading: Listed): RunsSlot {
  const format = markupOf(runs.format);
  const slot = runsSlot(runs, place, heading.segment);
  if (heading.tags.length > 0) slot.tags = heading.tags.map((text) => ({ pieces: [{ text, format }] }));
  return slot;
}

/**
 * Makes each entry of a table of contents say what its heading will say. An entry with formats of its own
 * shares the heading's segment where they are tagged alike; one that lists nothing is translated by itself.
 */
export function linkContents(entries: ContentsEntry[], listed: ReadonlyMap<string, Listed>): void {
  for (const entry of entries) {
    const { reading, runs, place } = entry;
    const heading = runs.tags.length === 0 ? listed.get(runs.text) : undefined;
    const share = (own: TaggedRuns) =>
      reading.text.share(own.text, { place: reading.place, ...contextOf(own, { role: "heading" }) });
    const segment = heading?.segment ?? share(runs);
    addOthers(entry, share);
    reading.part.slots.push(heading ? echo(entry, heading) : runsSlot(runs, place, segment));
  }
}
