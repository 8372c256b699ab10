import { groupBy } from "@isoglot/model";
/** Of an even number of values, the lower. */
export function median(values: ArrayLike<number>): number {
  return new Float64Array(values).sort()[(values.length - 1) >> 1] ?? 0;
}

/** The first item of the largest group. */
export function commonest<Item>(items: Iterable<Item>, keyOf: (item: Item) => unknown): Item | undefined {
  let largest: Item[] = [];
  for (const group of groupBy(items, keyOf).values()) if (group.length > largest.length) largest = group;
  return largest[0];
}

export function shareOf<Item>(items: readonly Item[], holds: (item: Item) => unknown): number {
  return items.length === 0 ? 0 : items.filter(holds).length / items.length;
}

export function near(a: number, b: number, tolerance: number): boolean {
  return Math.abs(a - b) <= tolerance;
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function quantile(values: ArrayLike<number>, share: number): number {
  return new Float64Array(values).sort()[Math.min(values.length - 1, Math.floor(values.length * share))] ?? 0;
}

/** The quantile of values that were counted by level. */
export function histogramQuantile(counts: Uint32Array, share: number): number {
  let remaining = counts.reduce((total, count) => total + count, 0) * share;
  for (let level = 0; level < counts.length; level++) {
    remaining -= counts[level] ?? 0;
    if (remaining < 0) return level;
  }
  return counts.length - 1;
}

export function best<Item>(items: readonly Item[], score: (item: Item) => number): Item | undefined {
  let winner: Item | undefined;
  let highest = -Infinity;
  for (const item of items) {
    const scored = score(item);
    if (scored > highest) {
      winner = item;
      highest = scored;
    }
  }
  return winner;
}
