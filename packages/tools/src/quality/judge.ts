import { describeLanguage } from "@isoglot/model";
import { z } from "zod";
import { inBatches } from "../language/in-batches.js";
import { answersFor, type Llm } from "../language/llm.js";
import type { Languages } from "./check-wording.js";
import type { Pair } from "./pair-passages.js";

const CHARACTERS_IN_REQUEST = 6000;
/** What an item costs beside its texts, so that short ones do not come by the hundred. */
const ITEM_OVERHEAD = 150;

const TASK = `Score each translation against its source, under its id: 5 is accurate and natural, 4 has small flaws of style, 3 is understandable but has an error, 2 changes or loses meaning, 1 is wrong or untranslated. For a score below 5 give the reason in one English sentence; else leave it empty. Tags such as <g1> and <x2/> stand for markup, and are not to be judged.`;

// Not every server takes bounds in a schema.
const Score = z.number().refine((score) => score >= 1 && score <= 5);
const Verdict = z.object({ id: z.number(), score: Score, reason: z.string() });

export interface Judged {
  pair: Pair;
  score: number;
  reason: string;
}

export async function judgePairs(
  llm: Llm,
  pairs: readonly Pair[],
  { from, to }: Languages,
): Promise<Judged[]> {
  const weigh = ({ source, target }: Pair) => source.text.length + target.text.length + ITEM_OVERHEAD;
  const judgeBatch = async (batch: Pair[]) => {
    const { items } = await llm.ask({
      task: TASK,
      input: {
        source_language: from && describeLanguage(from).name,
        target_language: describeLanguage(to).name,
        items: batch.map(({ source, target }, id) => ({ id, source: source.text, translation: target.text })),
      },
      shape: answersFor(batch.length, Verdict),
      maxOutputTokens: 200 + 80 * batch.length,
    });
    return items.flatMap(({ id, ...verdict }) => (batch[id] ? { pair: batch[id], ...verdict } : []));
  };
  return (await Promise.all(inBatches(pairs, CHARACTERS_IN_REQUEST, weigh).map(judgeBatch))).flat();
}
