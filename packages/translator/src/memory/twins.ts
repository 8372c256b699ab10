// A text that a document repeats may be right in one way here and in another there. Its approved entry then says
// which wording belongs where. Places are told by their surroundings, since ids change when a document is edited.
import type { Segment } from "@isoglot/model";
import { sha256 } from "@isoglot/platform/hash";
import type { MemoryEntry } from "../contract.js";

type Places = NonNullable<MemoryEntry["places"]>;

/** An entry forgets the places of earlier documents beyond this. */
const MOST_MARKS = 30_000;

/** For each twin, by its index in `segments`: digests that tell its place, the surest first. */
export function marksOf(segments: readonly Segment[], twins: readonly number[]): string[][] {
  const seen = new Map<string, number>();
  return twins.map((index) => {
    const key = segments[index]?.context?.key;
    const [before, after] = [segments[index - 1]?.text, segments[index + 1]?.text];
    const signs = [key && { key }, { around: [before, after] }, before && { before }, after && { after }];
    return signs.flatMap((sign) => {
      if (!sign) return [];
      const name = JSON.stringify(sign);
      const count = (seen.get(name) ?? 0) + 1;
      seen.set(name, count);
      return sha256(`${name}${count}`).slice(0, 12);
    });
  });
}

/** The places of an entry once a document's twins have these texts. Where they all agree, none need be told apart. */
export function withPlaces(
  earlier: Places = [],
  twins: readonly { text?: string; marks: string[] }[],
): Places | undefined {
  const replaced = new Set(twins.flatMap(({ marks }) => marks));
  const differ = twins.some(({ text }) => text !== twins[0]?.text);
  const own = differ ? twins : [];
  let room = MOST_MARKS - replaced.size;
  const kept = earlier.flatMap(({ text, marks }) => {
    const left = marks.filter((mark) => !replaced.has(mark)).slice(0, Math.max(room, 0));
    room -= left.length;
    return left.length > 0 ? [{ text, marks: left }] : [];
  });
  const byText = new Map<string | undefined, string[]>();
  for (const { text, marks } of [...own, ...kept]) {
    const all = byText.get(text) ?? [];
    byText.set(text, all);
    for (const mark of marks) all.push(mark);
  }
  return byText.size > 0 ? [...byText].map(([text, marks]) => ({ text, marks })) : undefined;
}

/** What an entry holds for each twin: its place's own text, nothing where that was the machine's, else the usual. */
export function textsAt(
  { text, places = [] }: MemoryEntry,
  twins: readonly string[][],
): (string | undefined)[] {
  const byMark = new Map(places.flatMap((place) => place.marks.map((mark) => [mark, place] as const)));
  return twins.map((marks) => {
    const place = marks.map((mark) => byMark.get(mark)).find(Boolean);
    return place ? place.text : text;
  });
}
