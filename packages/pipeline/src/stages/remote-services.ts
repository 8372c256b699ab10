import type { RemoteServices, Settings } from "@isoglot/model";

/** Nothing is loaded until an extractor or renderer asks for it. */
export function createRemoteServices(settings: Settings, signal?: AbortSignal): RemoteServices {
  const audio = async () => (await import("@isoglot/translator/remote-audio")).remoteAudio(settings, signal);
  return {
    transcribe: async (sound, options) => (await audio()).transcribe(sound, options),
    speak: async (text, options) => (await audio()).speak(text, options),
    canSpeak: async () => (await audio()).canSpeak(),
    async readCrops(crops, language) {
      const { openRun } = await import("@isoglot/translator/run");
      const { readCrops } = await import("@isoglot/translator/read-crops");
      return readCrops(await openRun({ settings }), crops, language, signal);
    },
    async glossaryTerms() {
      if (!settings.glossary) return [];
      const { readGlossary } = await import("@isoglot/translator/glossary/read-glossary");
      const terms = (await readGlossary(settings.glossary)).filter(({ inactive }) => !inactive);
      return terms.flatMap(({ term, translations }) => term ?? Object.values(translations)[0] ?? []);
    },
  };
}
