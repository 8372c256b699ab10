import type { Markup, Range } from "@isoglot/model";

/** Replaces one slot. `markup` fills the slots nested in it. Returning nothing keeps its source. */
export type Fill<S> = (slot: S, markup: (markup: Markup) => string) => string | undefined;

/** So many pieces of the result are held apart, before they are joined into one. */
const PIECES_AT_ONCE = 2000;

/** By start; an insertion before a range that starts with it; an outer range before an inner one. */
function inSourceOrder(a: Range, b: Range): number {
  return a.start - b.start || Number(a.end > a.start) - Number(b.end > b.start) || b.end - a.end;
}

/**
 * The source with its slots replaced and every other character kept. An empty slot is an insertion:
 * it belongs to the range that starts at it, not to the one that ends at it.
 */
export function fillSlots<S extends Range>(source: string, unordered: readonly S[], fill: Fill<S>): string {
  const slots = unordered.toSorted(inSourceOrder);

  function firstFrom(offset: number, least: number): number {
    let [low, high] = [least, slots.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((slots[middle]?.start ?? offset) < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Only slots from `least` on count, so that a slot's own range does not bring the slot in again. */
  function fillRange(start: number, end: number, least: number): string {
    // A string that grows piece by piece keeps every piece, and so does a list until it is joined.
    const joined: string[] = [];
    const written: string[] = [];
    let position = start;
    for (let index = firstFrom(start, least); index < slots.length; index++) {
      const slot = slots[index];
      if (!slot || slot.start >= end) break;
      if (slot.start < position || slot.end > end) continue;
      const inner = index + 1;
      const text = fill(slot, (markup) =>
        typeof markup === "string" ? markup : fillRange(...markup, inner),
      );
      if (text === undefined) continue;
      written.push(source.slice(position, slot.start), text);
      position = slot.end;
      if (written.length >= PIECES_AT_ONCE) joined.push(written.splice(0).join(""));
    }
    return joined.concat(written, source.slice(position, end)).join("");
  }

  return fillRange(0, Number.POSITIVE_INFINITY, 0);
}
