import { describeLanguage, IsoglotError, isSameLanguage, type Warning } from "@isoglot/model";
import { HOW_TO_GET_AN_LLM } from "@isoglot/providers/choose";
import type { TranslationEngine } from "@isoglot/providers/engine";

/** The source language for an engine that must be told it. Throws where the engine lacks the pair. */
export async function settleSource(
  engine: TranslationEngine,
  { from, to }: { from?: string; to: string },
  texts: readonly string[],
): Promise<{ from?: string; warning?: Warning }> {
  if (engine.kind !== "text" || !engine.sourcesFor) return { from };
  const sources = await engine.sourcesFor(to);
  if (from && sources.some((source) => describeLanguage(source).base === describeLanguage(from).base))
    return { from };
  if (!from && sources[0]) {
    const { likeliestOf } = await import("@isoglot/platform/detect-language");
    const usual = sources.find((source) => isSameLanguage(source, "en")) ?? sources[0];
    const guess = (sources.length > 1 && (await likeliestOf(sources, texts))) || usual;
    const message = `The source language is unclear and was taken to be ${describeLanguage(guess).name}. Name it with --from.`;
    return { from: guess, warning: { code: "low-confidence", message } };
  }
  const pair = `${from ? `from ${describeLanguage(from).name} ` : ""}into ${describeLanguage(to).name}`;
  const cure = [engine.pairHint, HOW_TO_GET_AN_LLM].filter(Boolean).join(", or ");
  throw new IsoglotError(
    "unsupported-language",
    `${engine.provider} cannot translate ${pair}. To do so, ${cure}.`,
  );
}
