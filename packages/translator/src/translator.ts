import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type CustomProvider, findTagFault, IsoglotError } from "@isoglot/model";
import type { TranslationOutcome, Translator, TranslatorOptions } from "./contract.js";

async function loadModule(path: string | undefined): Promise<CustomProvider> {
  if (!path) throw new IsoglotError("no-provider", "Name a provider module with --provider.");
  return (await import(pathToFileURL(resolve(path)).href)).default;
}

export async function createTranslator(options: TranslatorOptions): Promise<Translator> {
  const provider = options.provider ?? (await loadModule(options.settings.provider));
  return {
    engine: { provider: provider.name ?? "module", needsSource: false },
    async translate(segments, request) {
      const outcome: TranslationOutcome = {
        translations: {},
        counts: { total: segments.length, translated: 0, remembered: 0, skipped: 0, failed: 0 },
        warnings: [],
        usage: { requests: segments.length, inputTokens: 0, outputTokens: 0 },
        terms: [],
      };
      for (const segment of segments) {
        request.signal?.throwIfAborted();
        const text = await provider.translate(segment.text, request.to, request.from);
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
