import { z } from "zod";
import { type LlmAccount, type LlmOptions, openLlm } from "./llm.js";
import {
  backgroundOf,
  checkLength,
  Example,
  LANGUAGE_AND_LABELS,
  type Labelled,
  labelledShape,
  readLabelled,
} from "./wording.js";

const MOST_CHARACTERS = 200;

const LABELS = {
  translation: "Translation",
  reading: "Reading",
  partOfSpeech: "Part of speech",
  alternatives: "Alternatives",
  inflections: "Inflections",
  usage: "Usage",
  examples: "Examples",
};

const Entry = z.object({
  translation: z.string(),
  reading: z.string(),
  partOfSpeech: z.string(),
  alternatives: z.array(z.object({ text: z.string(), reading: z.string() })),
  inflections: z.array(z.object({ form: z.string(), text: z.string() })),
  usage: z.string(),
  examples: z.array(Example),
});

const TASK = `You are a bilingual dictionary. Give an entry for each main sense of "term", the commonest first and at most five: none if it is no word or phrase. Where "parts_of_speech" are given, give those alone.
An entry has the translation in the target language, its reading in Latin script (empty if it is in Latin script), the part of speech, alternative translations, the translation's inflections, a note on usage, and two example sentences in both languages.
Write the part of speech, the names of forms and the note in the source language. ${LANGUAGE_AND_LABELS}`;

export interface DefineOptions extends LlmOptions {
  to: string;
  /** Only these, named in any language: "noun", "verb". */
  partsOfSpeech?: readonly string[];
}

export interface Definition extends Labelled<keyof typeof LABELS>, LlmAccount {
  term: string;
  to: string;
  entries: z.infer<typeof Entry>[];
}

export async function defineTerm(text: string, options: DefineOptions): Promise<Definition> {
  const { settings, to, partsOfSpeech } = options;
  const term = text.trim();
  checkLength(term, MOST_CHARACTERS);
  const llm = await openLlm(options);
  const answer = await llm.ask({
    task: TASK,
    input: {
      ...backgroundOf(settings, to),
      parts_of_speech: partsOfSpeech?.length ? partsOfSpeech : undefined,
      labels: LABELS,
      term,
    },
    shape: z.object({ ...labelledShape(LABELS), entries: z.array(Entry) }),
    maxOutputTokens: 3000,
  });
  return { term, to, entries: answer.entries, ...readLabelled(LABELS, answer, settings), ...llm.account };
}
