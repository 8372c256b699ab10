import { stripTags } from "@isoglot/model";
import { wordsOf } from "./glossary/words.js";

/** A text's words, without their case, tags and punctuation. */
export const plainWords = (text: string) => wordsOf(stripTags(text.replace(/<x\d+\/>/g, " ")).toLowerCase());

/** The share of their words that two texts have in common, from 0 to 1 (Dice's coefficient). */
export function likenessOf(first: readonly string[], second: readonly string[]): number {
  const left = new Map<string, number>();
  for (const word of first) left.set(word, (left.get(word) ?? 0) + 1);
  let common = 0;
  for (const word of second) {
    const count = left.get(word) ?? 0;
    if (count > 0) common++;
    left.set(word, count - 1);
  }
  return (2 * common) / Math.max(first.length + second.length, 1);
}

/** At most `most` items, from all through a list. */
export function spreadOver<Item>(items: readonly Item[], most: number): Item[] {
  if (items.length <= most) return [...items];
  return items.filter((_, index) => (index * most) % items.length < most);
}
