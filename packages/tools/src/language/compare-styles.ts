import { estimateTokens, findCipher, listStyles, styleInstruction } from "@isoglot/translator";
import { z } from "zod";
import { answersFor, type LlmAccount, type LlmOptions, openLlm } from "./llm.js";
import {
  backgroundOf,
  checkLength,
  Example,
  LANGUAGE_AND_LABELS,
  type Labelled,
  labelledShape,
  readLabelled,
} from "./wording.js";

const MOST_CHARACTERS = 1000;

const LABELS = { reading: "Reading", reason: "Reason", examples: "Examples" };

const Styled = z.object({
  id: z.number(),
  translation: z.string(),
  reading: z.string(),
  reason: z.string(),
  examples: z.array(Example),
});

const TASK = `Translate "text" into the target language once for each of the "styles", under the style's id.
With each give its reading in Latin script (empty if it is in Latin script), a short reason for the wording and when it fits, and one further example sentence in that style, in both languages.
Write the reason in the source language. ${LANGUAGE_AND_LABELS}`;

const BEFORE_CIPHER = "Translate plainly. A program then spells the translation out in this code.";

export interface StyleComparison extends Labelled<keyof typeof LABELS>, LlmAccount {
  text: string;
  to: string;
  /** The style of the settings comes first. */
  styles: ({ style: string; chosen: boolean } & Omit<z.infer<typeof Styled>, "id">)[];
}

export async function compareStyles(
  given: string,
  options: LlmOptions & { to: string },
): Promise<StyleComparison> {
  const { settings, to } = options;
  const text = given.trim();
  checkLength(text, MOST_CHARACTERS);
  // Refuses a mistyped style.
  styleInstruction(settings);
  const styles = listStyles(settings)
    .map((style) => ({
      ...style,
      chosen: style.name === settings.style?.toLowerCase(),
      cipher: settings.styles?.[style.name] ? undefined : findCipher(style.name, to),
    }))
    .sort((a, b) => Number(b.chosen) - Number(a.chosen));
  const asked = styles.map(({ name, instruction, cipher }, id) => ({
    id,
    name,
    instruction: cipher ? BEFORE_CIPHER : instruction,
  }));
  const llm = await openLlm(options);
  const answer = await llm.ask({
    task: TASK,
    input: { ...backgroundOf(settings, to), labels: LABELS, styles: asked, text },
    shape: answersFor(styles.length, Styled).extend(labelledShape(LABELS)),
    maxOutputTokens: styles.length * (250 + 3 * estimateTokens(text)),
  });
  const written = answer.items
    .toSorted((a, b) => a.id - b.id)
    .map(({ id, translation, examples, ...notes }) => {
      const { name = "", chosen = false, cipher = (plain: string) => plain } = styles[id] ?? {};
      return {
        style: name,
        chosen,
        translation: cipher(translation),
        ...notes,
        examples: examples.map((example) => ({ ...example, translation: cipher(example.translation) })),
      };
    });
  return { text, to, styles: written, ...readLabelled(LABELS, answer, settings), ...llm.account };
}
