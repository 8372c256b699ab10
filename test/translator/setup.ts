import { mergeSettings } from "@isoglot/model";
import { createTranslator } from "@isoglot/translator";
import { onTestFinished } from "vitest";
import { startLlmServer } from "../support/llm-server.mjs";

export async function serve(options) {
  const server = await startLlmServer(options);
  onTestFinished(() => server.close());
  return server;
}

export const segmentsOf = (texts) =>
  texts.map((text, index) => ({
    id: `s${index}`,
    place: `line ${index + 1}`,
    ...(typeof text === "string" ? { text } : text),
  }));

/** Distinct sentences, each with a number that shows where it belongs. */
export const sentences = (count, first = 100) =>
  Array.from({ length: count }, (_, index) => `Parcel ${first + index} left the depot.`);

/** A translator without a memory, unless the settings ask for one. `run` takes texts or partial segments. */
export async function open(settings, options = {}) {
  const translator = await createTranslator({
    settings: mergeSettings({ memory: false }, settings),
    ...options,
  });
  onTestFinished(() => translator.close());
  const run = async (texts, request = {}) => {
    const segments = segmentsOf(texts);
    const outcome = await translator.translate(segments, { from: "en", to: "de", ...request });
    return {
      ...outcome,
      texts: segments.map(({ id }) => outcome.translations[id]?.text),
      codes: outcome.warnings.map(({ code }) => code),
    };
  };
  return Object.assign(run, { engine: translator.engine });
}

export const translateWith = async (settings, texts, request, options) =>
  (await open(settings, options))(texts, request);

export const refusal = (status, message, more = {}, headers = {}) => ({
  status,
  headers,
  body: { error: { message, ...more } },
});

/** A store whose entries a test can look at and change. */
export function memoryInMap() {
  const entries = new Map();
  const store = {
    get: async (keys) => keys.flatMap((key) => entries.get(key) ?? []),
    async put(given) {
      for (const entry of given) entries.set(entry.key, structuredClone(entry));
    },
    getApproved: async () => [],
  };
  return { store, entries };
}
