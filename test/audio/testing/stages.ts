import { extractor } from "@isoglot/extractors/audio";
import { mergeSettings } from "@isoglot/model";
import { detectFormat } from "@isoglot/pipeline";
import { renderer } from "@isoglot/renderers/timeline";

/** The context of a stage whose transcription server, which is simulated, answers with `spans`. */
export function contextWith({ spans = [], audio = {}, services = {}, target = "es", ...settings } = {}) {
  return {
    mime: "audio/wav",
    target,
    targets: [target],
    settings: mergeSettings(
      { audio: { transcription_url: "http://127.0.0.1/v1", tts: "espeak" } },
      { ...settings, audio },
    ),
    services: {
      transcribe: async () => ({ language: "english", spans }),
      glossaryTerms: async () => [],
      canSpeak: async () => false,
      ...services,
    },
  };
}

/** Extracts a recording and renders these translations of its sentences. One that is undefined has failed. */
export async function dub(bytes, texts, options) {
  const { format } = await detectFormat({ bytes }, {});
  const context = { ...contextWith(options), mime: format.mime };
  const { segments, layout } = await extractor.extract(bytes, context);
  const translations = Object.fromEntries(
    segments.flatMap(({ id }, index) =>
      texts[index] ? [[id, { text: texts[index], origin: "provider" }]] : [],
    ),
  );
  const rendered = await renderer.render({ bytes, segments, layout, translations }, context);
  return { ...rendered, mime: format.mime, layout, codes: rendered.warnings.map(({ code }) => code) };
}
