import { splitSentences } from "@isoglot/text";
import { estimateTokens } from "@isoglot/translator";
import { z } from "zod";
import { inBatches } from "./in-batches.js";
import { type Llm, type LlmAccount, type LlmOptions, openLlm } from "./llm.js";
import { type Change, findChanges, markChanges } from "./mark-changes.js";
import {
  backgroundOf,
  checkLength,
  LANGUAGE_AND_LABELS,
  type Labelled,
  labelledShape,
  readLabelled,
} from "./wording.js";

const MOST_CHARACTERS = 100_000;
const CHARACTERS_IN_REQUEST = 3000;

const LABELS = { reasons: "Reasons", unchanged: "Nothing needs correcting." };

const TASK = `Proofread "text" in its own language, the source language: correct spelling, grammar, punctuation and misused words. Do not translate or restyle it, and keep its line breaks, markup, code and placeholders.
Give the whole text in "corrected", and in "reasons" a short sentence in the source language for each correction. ${LANGUAGE_AND_LABELS}`;

export interface Proofreading extends Labelled<keyof typeof LABELS>, LlmAccount {
  original: string;
  corrected: string;
  /** A line for each line of `corrected`, with carets in the terminal columns of the changes. */
  markers: string;
  changes: Change[];
  reasons: string[];
}

async function proofreadPart(llm: Llm, part: string, { settings }: LlmOptions) {
  const text = part.trim();
  // A model that sums up, or stops half-way, must not pass for one that found words to remove.
  const isWhole = (corrected: string) => corrected.trim() !== "" && corrected.length >= text.length / 2 - 20;
  const answer = await llm.ask({
    task: TASK,
    input: { ...backgroundOf(settings), labels: LABELS, text },
    shape: z.object({
      ...labelledShape(LABELS),
      corrected: z.string().refine(isWhole),
      reasons: z.array(z.string()),
    }),
    maxOutputTokens: 500 + 3 * estimateTokens(text),
  });
  const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
  const corrected = part.replace(text, () => answer.corrected.trim().replace(/\r?\n/g, lineEnd));
  const changes = findChanges(part, corrected);
  return { ...answer, corrected, changes, reasons: changes.length > 0 ? answer.reasons : [] };
}

/** The changes are found by comparing the two texts, never taken on the model's word. */
export async function proofread(original: string, options: LlmOptions): Promise<Proofreading> {
  checkLength(original, MOST_CHARACTERS);
  const llm = await openLlm(options);
  const sentences = splitSentences(original);
  const parts = inBatches(sentences, CHARACTERS_IN_REQUEST, (sentence) => sentence.length).map((batch) =>
    batch.join(""),
  );
  const answers = await Promise.all(
    parts.map((part) => (part.trim() ? proofreadPart(llm, part, options) : undefined)),
  );
  let corrected = "";
  const changes: Change[] = [];
  for (const [index, answer] of answers.entries()) {
    const shift = corrected.length;
    for (const change of answer?.changes ?? [])
      changes.push({ ...change, start: change.start + shift, end: change.end + shift });
    corrected += answer?.corrected ?? parts[index];
  }
  const first = answers.find(Boolean) ?? { language: "", labels: {} };
  return {
    original,
    corrected,
    markers: markChanges(corrected, changes)
      .map(({ markers }) => markers)
      .join("\n"),
    changes,
    reasons: answers.flatMap((answer) => answer?.reasons ?? []),
    ...readLabelled(LABELS, first, options.settings),
    ...llm.account,
  };
}
