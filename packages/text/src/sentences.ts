/** Unicode's rules end a sentence at any full stop before a capital, and so also after these. */
const TITLE_OR_INITIAL =
  /(^|[\s.(])(Mr|Mrs|Ms|Dr|Dra|Prof|Sr|Sra|Srta|St|Mt|Mme|Mlle|Hr|Fr|Nr|Sig|Fig|vs|e\.g|i\.e|[^\P{Lu}I])\.\s*$/u;

let segmenter: Intl.Segmenter | undefined;

/** The sentences of a text, each with the space that follows it. */
export function splitSentences(text: string): string[] {
  segmenter ??= new Intl.Segmenter("en", { granularity: "sentence" });
  const sentences: string[] = [];
  for (const { segment } of segmenter.segment(text)) {
    const continues = TITLE_OR_INITIAL.test(sentences.at(-1) ?? "");
    sentences.push(continues ? sentences.pop() + segment : segment);
  }
  return sentences;
}

export function endsSentence(text: string): boolean {
  return /\p{Sentence_Terminal}["'\p{Pe}\p{Pf}]*\s*$/u.test(text) && !TITLE_OR_INITIAL.test(text);
}
