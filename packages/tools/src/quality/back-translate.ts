import { type Hooks, IsoglotError, stripTags } from "@isoglot/model";
import type { Session } from "@isoglot/pipeline";
import type { Languages } from "./check-wording.js";
import type { Pair } from "./pair-passages.js";

const LONGEST_GRAM = 4;

export interface RoundTrip {
  pair: Pair;
  /** Both are absent where the engine failed. */
  text?: string;
  similarity?: number;
}

function gramsOf(text: string): string[] {
  const letters = text.toLowerCase().match(/[\p{L}\p{N}]/gu) ?? [];
  const grams: string[] = [];
  for (let length = 2; length <= LONGEST_GRAM; length++) {
    for (let end = length; end <= letters.length; end++)
      grams.push(letters.slice(end - length, end).join(""));
  }
  return grams.length > 0 ? grams : letters;
}

/** The share of character n-grams that two texts have in common, from 0 to 1. Word order counts for little. */
function similarityOf(first: string, second: string): number {
  const [ours, theirs] = [gramsOf(first), gramsOf(second)];
  const unmatched = new Map<string, number>();
  for (const gram of ours) unmatched.set(gram, (unmatched.get(gram) ?? 0) + 1);
  let shared = 0;
  for (const gram of theirs) {
    const left = unmatched.get(gram) ?? 0;
    if (left > 0) shared++;
    unmatched.set(gram, left - 1);
  }
  return ours.length + theirs.length === 0 ? 1 : (2 * shared) / (ours.length + theirs.length);
}

/** Translates the translations into the source language, with any engine. */
export async function backTranslate(
  session: Session,
  pairs: readonly Pair[],
  { from, to }: Languages,
  hooks: Hooks,
) {
  if (!from)
    throw new IsoglotError("usage", "--back-translate needs the source language. Name it with --from.");
  const translator = await session.translator();
  session.announce(translator.engine.notice);
  const segments = pairs.map(({ target }, index) => ({ id: `${index}`, text: target.text }));
  const { translations, usage } = await translator.translate(segments, { ...hooks, from: to, to: from });
  const trips = pairs.map((pair, index): RoundTrip => {
    const back = translations[index]?.text;
    if (back === undefined) return { pair };
    const text = stripTags(back, " ");
    return { pair, text, similarity: similarityOf(stripTags(pair.source.text, " "), text) };
  });
  return { trips, usage };
}
