import { clauseNear, type Utterance } from "@isoglot/model";

/** As a share of the sentence. Punctuation further from the original's belongs to another clause. */
const REACH = 0.15;

export interface Clause {
  text: string;
  /** When the original's counterpart starts. */
  start: number;
}

/** Cuts a translation where the speaker paused, wherever it has punctuation of its own at about that place. */
export function splitClauses(translation: string, { start, pauses = [] }: Utterance): Clause[] {
  const cuts = [{ offset: 0, start }];
  for (const { share, end } of pauses) {
    const offset = clauseNear(translation, share, REACH)?.offset ?? 0;
    if (cuts.every((cut) => cut.offset < offset)) cuts.push({ offset, start: end });
  }
  return cuts.map(({ offset, start }, index) => ({
    text: translation.slice(offset, cuts[index + 1]?.offset).trim(),
    start,
  }));
}
