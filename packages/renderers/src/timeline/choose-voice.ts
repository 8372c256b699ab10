import {
  advise,
  describeLanguage,
  didYouMean,
  IsoglotError,
  type RenderContext,
  type Settings,
  type Warning,
} from "@isoglot/model";
import { findProgram } from "@isoglot/platform/programs";
import { audioThreads } from "@isoglot/sound";
import {
  ensurePiperVoice,
  espeakSpeaker,
  listEspeakVoices,
  listKnownPiperVoices,
  listSayVoices,
  needsDownload,
  piperSpeaker,
  piperVoiceNamed,
  type Speaker,
  saySpeaker,
  type Voice,
  voicesFor,
} from "@isoglot/sound/speech";

export type Engine = Exclude<Settings["audio"]["tts"], "auto">;

interface Offer extends Voice {
  engine: Engine;
  /** Fetches what the voice needs. */
  prepare?(): Promise<unknown>;
  open(): Speaker | Promise<Speaker>;
}

export interface ChosenVoice extends Pick<Offer, "engine" | "open"> {
  warnings: Warning[];
}

/** A server cannot be asked what it speaks, so it is trusted with any language, and any voice that no other engine has. */
async function serverOffers({ services, target }: RenderContext, voice?: string): Promise<Offer[]> {
  if (!(await services.canSpeak())) return [];
  const speak = (text: string) => services.speak(text, { language: target, voice });
  const languages = [{ tag: describeLanguage(target).base, rank: 0 }];
  return [{ engine: "openai", name: voice ?? "", languages, open: () => ({ speak }) }];
}

async function piperOffers({ settings, signal, onProgress }: RenderContext): Promise<Offer[]> {
  if (!findProgram("espeak-ng")) return [];
  const { tts, voice: wanted } = settings.audio;
  const options = { signal, onProgress, offline: settings.offline };
  const voices = [...(await listKnownPiperVoices(settings)), piperVoiceNamed(wanted ?? "") ?? []].flat();
  // Offline, a voice that was asked for is refused by its pack, which names the cure.
  const usable = voices.filter(
    (voice) => !settings.offline || !needsDownload(voice) || tts === "piper" || voice.name === wanted,
  );
  return usable.map((voice) => ({
    ...voice,
    engine: "piper",
    prepare: () => ensurePiperVoice(voice, options),
    open: async () => piperSpeaker(await ensurePiperVoice(voice, options), audioThreads(settings), options),
  }));
}

/** Best first. */
const ENGINES: Record<Engine, (context: RenderContext) => Promise<Offer[]>> = {
  openai: serverOffers,
  piper: piperOffers,
  say: async ({ signal }) =>
    (await listSayVoices(signal)).map((voice) => ({
      ...voice,
      engine: "say",
      open: () => saySpeaker(voice, signal),
    })),
  espeak: async ({ signal }) =>
    (await listEspeakVoices(signal)).map((voice) => ({
      ...voice,
      engine: "espeak",
      open: () => espeakSpeaker(voice, signal),
    })),
};

const NEEDS: Record<Engine, string> = {
  openai: "Set OPENAI_API_KEY, or name a speech server with --speech-url.",
  piper: "Piper needs espeak-ng installed, and a voice named with --voice or kept in --voices-folder.",
  say: "It is part of macOS, where System Settings can add voices.",
  espeak: "It needs espeak-ng installed; `espeak-ng --voices` lists its languages.",
};

function noVoice({ target, settings }: RenderContext): IsoglotError {
  const { tts } = settings.audio;
  const language = describeLanguage(target).name;
  const cure = findProgram("espeak-ng") ? "" : "Install espeak-ng, or use a speech server. ";
  const advice =
    tts === "auto"
      ? advise(`No voice speaks ${language}.`, cure + NEEDS.openai, { kind: "operator" })
      : advise(`The speech engine "${tts}" has no voice for ${language}.`, NEEDS[tts], { kind: "operator" });
  return new IsoglotError("unsupported-language", advice);
}

async function findNamed(name: string, offers: readonly Offer[], context: RenderContext): Promise<Offer> {
  const named = offers.find((offer) => offer.name.toLowerCase() === name.toLowerCase());
  const hasServer = offers.some(({ engine }) => engine === "openai");
  const found = named ?? (hasServer ? (await serverOffers(context, name))[0] : undefined);
  if (found) return found;
  const names = offers.map((offer) => offer.name);
  throw new IsoglotError("invalid-setting", `There is no voice "${name}".${didYouMean(name, names)}`);
}

/** The voice that was asked for, or else the best that speaks the target. Throws where there is none. */
export async function chooseVoice(context: RenderContext): Promise<ChosenVoice> {
  const { target } = context;
  const { tts, voice: wanted } = context.settings.audio;
  const engines = tts === "auto" ? Object.values(ENGINES) : [ENGINES[tts]];
  const offersByEngine = await Promise.all(engines.map((offersOf) => offersOf(context)));
  const candidates = offersByEngine.flatMap((offers) => voicesFor(offers, target).slice(0, 1));
  const warnings: Warning[] = [];

  if (wanted && offersByEngine.flat().length > 0) {
    const named = await findNamed(wanted, offersByEngine.flat(), context);
    if (voicesFor([named], target).length > 0) {
      await named.prepare?.();
      return { ...named, warnings };
    }
    const message = `The voice ${named.name} does not speak ${describeLanguage(target).name}, so another was used.`;
    warnings.push({ code: "option-ignored", message });
  }
  for (const candidate of candidates) {
    try {
      await candidate.prepare?.();
      return { ...candidate, warnings };
    } catch (error) {
      const isOutOfReach =
        error instanceof IsoglotError && ["download-failed", "tool-missing"].includes(error.code);
      if (!isOutOfReach || candidate === candidates.at(-1)) throw error;
      const message = `A plainer voice than ${candidate.name} was used. ${error.message}`;
      warnings.push({ code: "option-ignored", message });
    }
  }
  throw noVoice(context);
}
