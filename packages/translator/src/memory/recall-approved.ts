import { isEmptied, isSameLanguage, type Segment } from "@isoglot/model";
import { approvedKeys } from "./keys.js";
import type { Memory } from "./memory.js";
import { marksOf, textsAt } from "./twins.js";

/** What a person approved for each of these segments, which are in document order. */
export async function recallApproved(
  memory: Memory,
  segments: readonly Segment[],
  { from, to, owner }: { from?: string; to: string; owner: string },
): Promise<Map<Segment, string>> {
  const keyFor = approvedKeys(to);
  let keys: string[] = [];
  const entries = await memory.findApproved(owner, () => {
    keys = segments.map(({ text, context }) => keyFor(text, context?.meaning));
    return keys;
  });
  const twinsByKey = new Map([...entries.keys()].map((key): [string, number[]] => [key, []]));
  for (const [index, key] of keys.entries()) twinsByKey.get(key)?.push(index);

  const found = new Map<Segment, string>();
  for (const [key, entry] of entries) {
    if (from && entry.from && !isSameLanguage(from, entry.from)) continue;
    const twins = twinsByKey.get(key) ?? [];
    const texts = entry.places ? textsAt(entry, marksOf(segments, twins)) : twins.map(() => entry.text);
    twins.forEach((index, twin) => {
      const [segment, text] = [segments[index], texts[twin]];
      // Earlier releases let a translation be emptied down to its tags.
      if (segment && text !== undefined && !isEmptied(segment.text, text)) found.set(segment, text);
    });
  }
  return found;
}
