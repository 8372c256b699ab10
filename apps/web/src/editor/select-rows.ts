import { isSlight, stripTags } from "@isoglot/model";
import type { Segment } from "./segments";

export type Filter = "all" | "flagged" | "untranslated" | "edited";

export interface Row {
  segment: Segment;
  /** Its place in the document, from 1. */
  number: number;
}

export const FILTERS: Record<Filter, (segment: Segment) => boolean> = {
  all: () => true,
  flagged: ({ warnings }) => warnings?.some((warning) => !isSlight(warning)) ?? false,
  untranslated: ({ translation }) => translation === undefined,
  edited: ({ origin, edited }) => origin === "approved" || edited === true,
};

/** Finds the words as they were typed, in any case. Its one group lets `split` keep what it matched. */
export function searchPattern(search: string): RegExp | undefined {
  const wanted = search.trim().replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
  return wanted ? new RegExp(`(${wanted})`, "iu") : undefined;
}

export interface RowChoice {
  filter: Filter;
  search?: RegExp;
  /** Shown whether they match or not, so that editing a segment never makes it vanish. */
  kept: ReadonlySet<string>;
  /** Shown before the rest. */
  first: ReadonlySet<string>;
}

export function selectRows(segments: readonly Segment[], { filter, search, kept, first }: RowChoice): Row[] {
  const isFound = ({ source, translation = "", place = "" }: Segment) =>
    !search || [source, translation, place].some((text) => search.test(stripTags(text)));
  const rows = segments
    .map((segment, index) => ({ segment, number: index + 1 }))
    .filter(({ segment }) => kept.has(segment.id) || (FILTERS[filter](segment) && isFound(segment)));
  const isFirst = ({ segment }: Row) => first.has(segment.id);
  return [...rows.filter(isFirst), ...rows.filter((row) => !isFirst(row))];
}
