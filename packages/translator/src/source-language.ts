import { advise, describeLanguage, IsoglotError, type Warning } from "@isoglot/model";
import type { TextEngine } from "@isoglot/providers";
import { HOW_TO_GET_AN_LLM } from "@isoglot/providers";
import { readLastSource, writeLastSource } from "./last-source.js";
import type { Run } from "./run.js";

interface Pair {
  from?: string;
  to: string;
}

function lacksPair(engine: TextEngine, { from, to }: Pair, hasOtherSources: boolean): IsoglotError {
  const pair = `${from ? `from ${describeLanguage(from).name} ` : ""}into ${describeLanguage(to).name}`;
  const cure = [engine.pairHint, HOW_TO_GET_AN_LLM].filter(Boolean).join(", or ");
  const advice = advise(
    `${engine.provider} cannot translate ${pair}.`,
    `To do so, ${cure}.`,
    ...(hasOtherSources ? [{ kind: "set", setting: "from" } as const] : []),
    { kind: "set", setting: "model" },
  );
  return new IsoglotError("unsupported-language", advice);
}

/**
 * The source language for an engine that must be told it. Throws where the engine lacks the pair.
 * Any other engine is told only what is known, and decides the rest for itself.
 */
export async function settleSource(
  { engine, settings }: Run,
  { owner, isDryRun }: { owner: string; isDryRun: boolean },
  { from, to }: Pair,
  texts: readonly string[],
): Promise<{ from?: string; warning?: Warning }> {
  if (engine.kind !== "text" || !engine.sourcesFor) return { from };
  const [first, ...others] = await engine.sourcesFor(to);
  if (!first) throw lacksPair(engine, { from, to }, false);
  const hasChoice = others.length > 0;
  const isOffered = (language: string) =>
    [first, ...others].some((source) => describeLanguage(source).base === describeLanguage(language).base);
  if (from && isOffered(from)) {
    if (hasChoice && !isDryRun) await writeLastSource(owner, from);
    return { from };
  }

  const isStated = !!settings.from && settings.from.toLowerCase() !== "auto";
  if (from && isStated) throw lacksPair(engine, { from, to }, true);
  const { guessAmong } = await import("@isoglot/text/language");
  const guess = await guessAmong(
    [first, ...others],
    texts,
    hasChoice ? await readLastSource(owner) : undefined,
  );
  if (from && !guess.isPossiblePhrase) throw lacksPair(engine, { from, to }, true);
  if (!from && guess.isClear) return { from: guess.language };
  const advice = advise(
    `The source language is unclear and was taken to be ${describeLanguage(guess.language).name}.`,
    "Name it with --from.",
    { kind: "set", setting: "from" },
  );
  return { from: guess.language, warning: { code: "low-confidence", ...advice } };
}
