// "Open" is a verb in a menu and a state in a list of tickets. Only its key or column says which.
import type { Segment } from "@isoglot/model";

/** A sentence explains itself; a label does not. In characters. */
export const LABEL_LENGTH = 30;
/** A label under more keys than this is a value in a list of records, and only the field's name tells anything. */
const MOST_SENSES = 100;

/** A key that only repeats its text tells nothing. */
export function addsMeaning(key: string, text: string): boolean {
  if (key === text) return false;
  const said = text.toLowerCase();
  const words =
    key
      .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
      .toLowerCase()
      .match(/\p{L}{3,}/gu) ?? [];
  return words.some((word) => !said.includes(word));
}

const isLabel = (text: string) => text.length <= LABEL_LENGTH && text.trim().split(/\s+/).length <= 3;

function placeOf({ text, context }: Segment): string | undefined {
  if (context?.column) return `column ${context.column}`;
  if (!context?.key || !addsMeaning(context.key, text)) return undefined;
  // The items of a list, by number or by id, are of one kind.
  return context.key.replace(/(?<![^.[/])(?:\d+|[\da-f-]{8,})(?![^.[\]/])/gi, "#");
}

export interface Senses {
  /** What sets a label apart from its equals elsewhere. A longer text has none. */
  of(segment: Segment): string | undefined;
  /** Whether the document has this label in several senses. */
  areSeveral(segment: Segment): boolean;
}

export const NO_SENSES: Senses = { of: () => undefined, areSeveral: () => false };

const found = new WeakMap<object, Senses>();

export function findSenses(whole: readonly Segment[]): Senses {
  const senses = found.get(whole) ?? countSenses(whole);
  found.set(whole, senses);
  return senses;
}

function countSenses(whole: readonly Segment[]): Senses {
  const places = new Map<string, Set<string | undefined>>();
  for (const segment of whole) {
    if (!(segment.context?.key || segment.context?.column) || !isLabel(segment.text)) continue;
    const known = places.get(segment.text) ?? new Set();
    if (known.size <= MOST_SENSES) places.set(segment.text, known.add(placeOf(segment)));
  }
  const countOf = ({ text }: Segment) => places.get(text)?.size ?? 0;
  return {
    of(segment) {
      const place = isLabel(segment.text) ? placeOf(segment) : undefined;
      if (countOf(segment) <= MOST_SENSES || segment.context?.column) return place;
      return place?.split(".").at(-1);
    },
    areSeveral: (segment) => countOf(segment) > 1,
  };
}
