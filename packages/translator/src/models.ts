import { addUsage, once, type RemoteServices, type Settings, type Usage, type Warning } from "@isoglot/model";
import { isProvider } from "@isoglot/providers";
import type { Translator, TranslatorOptions } from "./contract.js";
import { budgetOf, openRun } from "./run.js";
import { createTranslator } from "./translator.js";

/** Where the calls that one stage makes are counted. */
export interface Meter {
  usage: Usage;
  warnings: Warning[];
}

/** Every model that a run calls, under one budget and one set of rates. No engine is chosen before it is needed. */
export interface Models {
  translator(): Promise<Translator>;
  services(meter: Meter, signal?: AbortSignal): RemoteServices;
}

const UNHEARD: Warning = {
  code: "text-skipped",
  message:
    "A dry run sends no sound to be transcribed, so its estimate leaves out the translation of the speech.",
};

/** A program's own choice of a built-in provider holds for sound too. */
function settingsForSound({ settings, provider }: TranslatorOptions): Settings {
  if (!provider || isProvider(provider)) return settings;
  return {
    ...settings,
    provider: provider.provider,
    model: provider.model,
    base_url: provider.baseUrl,
    key: provider.apiKey,
  };
}

export function openModels(options: TranslatorOptions): Models {
  const { settings, dryRun } = options;
  const budget = budgetOf(settings);
  const run = once(() => openRun(options, budget));

  function services({ usage, warnings }: Meter, signal?: AbortSignal): RemoteServices {
    const loadAudio = () => import("./remote-audio.js");
    const audio = async () =>
      (await loadAudio()).remoteAudio(settingsForSound(options), { ...options, budget, usage, signal });
    return {
      async transcribe(sound, details) {
        if (!dryRun) return (await audio()).transcribe(sound, details);
        const inputTokens = (await loadAudio()).tokensOfSound(sound.bytes);
        addUsage(usage, { requests: 1, inputTokens, outputTokens: 0 });
        if (!warnings.includes(UNHEARD)) warnings.push(UNHEARD);
        return { spans: [] };
      },
      speak: async (text, details) => (await audio()).speak(text, details),
      canSpeak: async () => (await audio()).canSpeak(),
      async readCrops(crops, language) {
        const { readCrops } = await import("./read-crops.js");
        return readCrops(await run(), crops, language, { usage, dryRun, signal });
      },
      async settleJoins(pairs) {
        // A file may be read with no provider at all, as for XLIFF.
        const opened = dryRun ? undefined : await run().catch(() => undefined);
        return opened && (await import("./settle-joins.js")).settleJoins(opened, pairs, { usage, signal });
      },
      async glossaryTerms() {
        if (!settings.glossary) return [];
        const { readGlossary } = await import("./glossary/read-glossary.js");
        const terms = (await readGlossary(settings.glossary)).filter(({ inactive }) => !inactive);
        return terms.flatMap(({ term, translations }) => term ?? Object.values(translations)[0] ?? []);
      },
    };
  }

  return { translator: once(async () => createTranslator(options, await run())), services };
}
