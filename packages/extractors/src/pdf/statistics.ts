export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[(values.length - 1) >> 1] ?? 0;
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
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
