import { likenessOf, plainWords } from "../likeness.js";

/** Two texts of so many words that share less than `LIKE` of them do not have one translation. */
const SENTENCE_WORDS = 5;
const LIKE = 0.4;
/** Shorter texts may be synonyms, but not this many, where they are also most of all that was answered. */
const CROWD = 8;
const MOST_ANSWERS = 50_000;

export const REPEATED = "the answer was also given for a different text";

/** A bilingual document says the same thing twice, in different words. */
async function areInTwoLanguages(first: string, second: string): Promise<boolean> {
  const { detectLanguage } = await import("@isoglot/text/language");
  const [a, b] = await Promise.all([detectLanguage(first), detectLanguage(second)]);
  return Boolean(a?.reliable && b?.reliable && a.language !== b.language);
}

async function areDifferentSentences(first: string, second: string): Promise<boolean> {
  const [a, b] = [plainWords(first), plainWords(second)];
  if (Math.min(a.length, b.length) < SENTENCE_WORDS || likenessOf(a, b) >= LIKE) return false;
  return !(await areInTwoLanguages(first, second));
}

/** Notices one answer that is given for different texts. The first of them has been accepted by then. */
export class Repeats {
  private readonly sources = new Map<string, string[]>();
  private readonly spoilt = new Set<string>();
  private readonly checks = new Map<string, Promise<void>>();
  private answered = 0;

  /** Counts an answer. `isSpoilt` then knows of it. */
  add(source: string, answer: string): void {
    if (source === answer) return;
    if (this.sources.size >= MOST_ANSWERS) this.sources.clear();
    const others = this.sources.get(answer) ?? [];
    if (others.includes(source)) return;
    this.answered++;
    if (others.length === 0) this.sources.set(answer, others);
    const earlier = others.slice(0, CROWD);
    if (others.length < CROWD * CROWD) others.push(source);
    if (earlier.length === 0 || this.spoilt.has(answer)) return;
    const wordings = new Set(others.map((text) => plainWords(text).join(" "))).size;
    if (wordings >= CROWD && 2 * others.length > this.answered) this.spoilt.add(answer);
    const compare = async (other: string) => {
      if (await areDifferentSentences(source, other)) this.spoilt.add(answer);
    };
    this.checks.set(answer, Promise.all([this.checks.get(answer), ...earlier.map(compare)]).then());
  }

  async isSpoilt(answer: string): Promise<boolean> {
    // The other answers of the same reply are counted first.
    await undefined;
    await this.checks.get(answer);
    return this.spoilt.has(answer);
  }

  /** Whether any answer has come twice. */
  get hasAny(): boolean {
    return this.checks.size > 0;
  }
}
