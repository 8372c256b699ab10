const CHANGE_ID = /(<(?:[\w.-]+:)?rPrChange\b[^>]*?[\s:]id=["'])(\d+)/g;
/** Far above the ids that Word gives, which it counts from 0, and far below the greatest that it reads. */
const FIRST_NEW_ID = 1_000_000_000;

/**
 * A run that is split repeats its tracked change of format, whose id must be unique (ECMA-376 §17.13.5.31).
 * Repeats are numbered from `offset`, the paragraph's place in its part, so that no two paragraphs share an id.
 */
export function renumberChanges(runs: string, offset: number): string {
  if (!runs.includes("rPrChange")) return runs;
  const seen = new Set<string>();
  let next = FIRST_NEW_ID + offset;
  return runs.replace(CHANGE_ID, (whole, head: string, id: string) => {
    if (seen.has(id)) return `${head}${next++}`;
    seen.add(id);
    return whole;
  });
}
