import { clauseNear, type Pause, type TimeSpan } from "@isoglot/model";
import { burstsIn, lengthOf, totalLength } from "./bursts.js";
import type { Line } from "./transcript.js";

/** Shorter silences come between any two words. */
const SHORTEST_PAUSE = 0.25;
/** In seconds of sound. A shorter clause, such as an item of a list, is not worth a start of its own. */
const SHORTEST_CLAUSE = 1;
/** How far from a pause the amount of text may put its punctuation: in seconds, and as a share of the sentence. */
const REACH = { seconds: 0.3, share: 0.08 };

/**
 * The pauses between a sentence's clauses. A recogniser often writes a comma where a speaker began a new
 * sentence, and there too the dub should start again with the speaker.
 */
export function findPauses(sentence: Line, allBursts: readonly TimeSpan[]): Pause[] {
  const bursts = burstsIn(allBursts, sentence);
  const whole = totalLength(bursts);
  const pauses: Pause[] = [];
  let [heard, clauseStart] = [0, 0];
  for (const [index, burst] of bursts.entries()) {
    heard += lengthOf(burst);
    const end = bursts[index + 1]?.start ?? burst.end;
    if (end - burst.end < SHORTEST_PAUSE || Math.min(heard - clauseStart, whole - heard) < SHORTEST_CLAUSE)
      continue;
    const clause = clauseNear(sentence.text, heard / whole, REACH.seconds / whole + REACH.share);
    if (!clause || clause.share === pauses.at(-1)?.share) continue;
    pauses.push({ end, share: clause.share });
    clauseStart = heard;
  }
  return pauses;
}
