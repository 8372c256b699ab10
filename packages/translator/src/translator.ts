import { findTagFault } from "@isoglot/model";
import { chooseEngine } from "@isoglot/providers/choose";
import { customEngine } from "@isoglot/providers/custom";
import type { TranslationOutcome, Translator, TranslatorOptions } from "./contract.js";

export async function createTranslator(options: TranslatorOptions): Promise<Translator> {
  const { engine, notice } = options.provider
    ? { engine: customEngine(options.provider), notice: undefined }
    : await chooseEngine(options.settings);
  if (engine.kind !== "text") throw new Error("LLMs are not wired yet.");
  return {
    engine: { provider: engine.provider, needsSource: engine.sourcesFor !== undefined, notice },
    async translate(segments, request) {
      const outcome: TranslationOutcome = {
        translations: {},
        counts: { total: segments.length, translated: 0, remembered: 0, skipped: 0, failed: 0 },
        warnings: [],
        usage: { requests: segments.length, inputTokens: 0, outputTokens: 0 },
        terms: [],
      };
      const { answers } = await engine.translate({
        texts: segments.map(({ text }) => text),
        from: request.from ?? (await engine.sourcesFor?.(request.to))?.[0],
        to: request.to,
        terms: [],
        signal: request.signal ?? new AbortController().signal,
      });
      for (const [index, segment] of segments.entries()) {
        request.signal?.throwIfAborted();
        const text = String(answers[index] ?? "");
        const fault = text.trim() ? findTagFault(segment.text, text) : "the answer is empty";
        outcome.counts[fault ? "failed" : "translated"]++;
        if (fault) {
          outcome.warnings.push({
            code: "segment-failed",
            message: fault,
            place: segment.place,
            segment: segment.id,
          });
          continue;
        }
        outcome.translations[segment.id] = { text, origin: "provider" };
        request.onTranslation?.(segment, { text, origin: "provider" });
      }
      return outcome;
    },
    async close() {},
  };
}
