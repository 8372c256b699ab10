import { IsoglotError, type RemoteServices, resolveLanguage, type Settings } from "@isoglot/model";
import { namesOf } from "@isoglot/providers/chat-engine";
import { checkedUrl, connectionTo, namedIn } from "@isoglot/providers/choose";
import { type AudioEndpoint, speak, transcribe } from "@isoglot/providers/openai/audio";
import { findProvider, OPENAI_URL } from "@isoglot/providers/table";
import { openChannel, sendOrFail } from "./scheduling/retry.js";

const LIMITS = { concurrency: 8, timeoutSeconds: 300 };

/** OpenAI's key, unless it is meant for some other server that speaks OpenAI's protocol. */
function openAiKey(settings: Settings): string | undefined {
  const row = findProvider("openai");
  const isChosen = (!settings.provider || findProvider(settings.provider)) && namedIn(settings).row === row;
  const connection = row && connectionTo(row, isChosen ? settings : {});
  return connection?.baseUrl === OPENAI_URL ? connection.key : undefined;
}

function endpointOf(
  settings: Settings,
  url: string | undefined,
  ownKey: string | undefined,
  model: string,
): AudioEndpoint | undefined {
  const baseUrl = checkedUrl(url) ?? OPENAI_URL;
  const key = ownKey ?? (baseUrl === OPENAI_URL ? openAiKey(settings) : undefined);
  return url || (key && !settings.offline) ? { baseUrl, key, model } : undefined;
}

function languageOf(name: string | undefined): string | undefined {
  try {
    return name && resolveLanguage(name);
  } catch {
    return undefined;
  }
}

/** Transcription and speech by a server that speaks OpenAI's protocol. */
export function remoteAudio(
  settings: Settings,
  signal?: AbortSignal,
): Pick<RemoteServices, "transcribe" | "speak" | "canSpeak"> {
  const { audio } = settings;
  const speech = () => endpointOf(settings, audio.speech_url, audio.speech_key, audio.speech_model);
  const call = <Result>(
    provider: string,
    endpoint: AudioEndpoint | undefined,
    send: (endpoint: AudioEndpoint, signal: AbortSignal) => Promise<Result>,
  ) => {
    if (!endpoint)
      throw new IsoglotError(
        "no-provider",
        `${provider} is not set up: give its URL, or set OPENAI_API_KEY.`,
      );
    const channel = openChannel(
      { ...namesOf({ provider, ...endpoint }, endpoint.model), limits: LIMITS },
      settings,
    );
    return sendOrFail(channel, { signal }, (attempt) => send(endpoint, attempt));
  };
  return {
    canSpeak: async () => speech() !== undefined,
    speak: async (text, { voice }) =>
      call("The speech server", speech(), (endpoint, attempt) => speak(endpoint, { text, voice }, attempt)),
    async transcribe(...input) {
      const server = endpointOf(
        settings,
        audio.transcription_url,
        audio.transcription_key,
        audio.transcription_model,
      );
      const heard = await call("The transcription server", server, (endpoint, attempt) =>
        transcribe(endpoint, input, attempt),
      );
      return { ...heard, language: languageOf(heard.language) };
    },
  };
}
