// MinHash over pairs of words. Texts that share most of their pairs very likely share a bucket, so the closest of
// half a million is found with a few lookups. The buckets are a stored format.
import type { MemoryEntry, MemoryStore, Posting } from "../contract.js";
import { plainWords } from "../likeness.js";

/** With two hashes in each, a sentence of eight words with one changed is found 96 times in 100. */
const BANDS = 6;
/** A shorter text with one word changed is another text. */
const LEAST_WORDS = 4;
const POSTINGS_AT_ONCE = 60_000;

function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}

function mix(first: number, second: number): number {
  let hash = Math.imul(first, 0x9e3779b1) ^ second;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

/** Whole numbers below 2^52. Texts on different shelves never share one. */
export function bucketsOf(words: readonly string[], shelf: string): number[] {
  if (words.length < LEAST_WORDS) return [];
  const hashes = [0, ...words.map(hashOf), 1];
  const pairs = hashes.slice(1).map((hash, index) => mix(hashes[index] ?? 0, hash));
  const least = (seed: number) => pairs.reduce((lowest, pair) => Math.min(lowest, mix(pair, seed)), Infinity);
  const salt = hashOf(shelf);
  return Array.from({ length: BANDS }, (_, band) => {
    const [a, b] = [least(2 * band), least(2 * band + 1)];
    return (mix(mix(b, salt), a + band) >>> 12) * 2 ** 32 + mix(mix(a, salt), b);
  });
}

const languages = new Map<string, string>();

function languageOf(to: string): string {
  if (!languages.has(to)) languages.set(to, new Intl.Locale(to).minimize().baseName);
  return languages.get(to) ?? to;
}

export const approvedShelf = (owner: string, to: string) => `approved ${languageOf(to)} ${owner}`;

/** For a model's entries whose scope is not known: those of earlier releases, and those from a TMX file. */
export const unsortedShelf = (to: string) => `unsorted ${to}`;

export function postingsOf(
  entries: readonly MemoryEntry[],
  shelfOf: (entry: MemoryEntry) => string,
  leastWords = LEAST_WORDS,
): Posting[] {
  return entries.flatMap((entry) => {
    const words = plainWords(entry.source);
    return words.length < leastWords
      ? []
      : bucketsOf(words, shelfOf(entry)).map((bucket): Posting => [bucket, entry.key]);
  });
}

/** Makes entries that were stored outside a run findable: those that `approvedBy` approved, or else a model's. */
export async function indexEntries(
  { near }: Pick<MemoryStore, "near">,
  entries: readonly MemoryEntry[],
  approvedBy?: string,
): Promise<void> {
  const shelfOf = ({ to }: MemoryEntry) =>
    approvedBy === undefined ? unsortedShelf(to) : approvedShelf(approvedBy, to);
  const step = POSTINGS_AT_ONCE / BANDS;
  for (let start = 0; near && start < entries.length; start += step)
    await near.add(postingsOf(entries.slice(start, start + step), shelfOf), approvedBy);
}
