/** Consecutive groups, each as heavy as the limit allows. An item that passes it goes alone. */
export function inBatches<Item>(
  items: readonly Item[],
  limit: number,
  weigh: (item: Item) => number = () => 1,
): Item[][] {
  const batches: Item[][] = [];
  let weight = 0;
  for (const item of items) {
    weight += weigh(item);
    if (weight <= limit && batches.at(-1)?.push(item)) continue;
    batches.push([item]);
    weight = weigh(item);
  }
  return batches;
}
