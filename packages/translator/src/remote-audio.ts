import {
  addUsage,
  IsoglotError,
  type RemoteServices,
  resolveLanguage,
  type Settings,
  type Usage,
} from "@isoglot/model";
import {
  checkedUrl,
  connectionTo,
  findProvider,
  mayBeOpenAis,
  namedIn,
  namesOf,
  OPENAI_URL,
} from "@isoglot/providers";
import { type AudioEndpoint, speak, transcribe } from "@isoglot/providers/audio";
import type { Budget } from "./scheduling/budget.js";
import { type ChannelOptions, openChannel, sendOrFail, tellUsage } from "./scheduling/retry.js";
import { estimateTokens } from "./tokens.js";

const LIMITS = { concurrency: 8, timeoutSeconds: 300 };
/** These servers report no tokens. Sound is sent at 32 KB a second, and speech holds about four tokens a second. */
const SOUND_BYTES_PER_TOKEN = 8000;

export const tokensOfSound = ({ length }: Uint8Array) => Math.ceil(length / SOUND_BYTES_PER_TOKEN);

/** OpenAI's key, unless it is meant for some other server that speaks OpenAI's protocol. */
function openAiKey(settings: Settings): string | undefined {
  const row = findProvider("openai");
  const isChosen = (!settings.provider || findProvider(settings.provider)) && namedIn(settings).row === row;
  const isStray = !settings.provider && settings.key && !mayBeOpenAis(settings.key);
  const connection = row && connectionTo(row, isChosen && !isStray ? settings : {});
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
  {
    budget,
    usage,
    signal,
    ...options
  }: ChannelOptions & { budget?: Budget; usage: Usage; signal?: AbortSignal },
): Pick<RemoteServices, "transcribe" | "speak" | "canSpeak"> {
  const { audio } = settings;
  const speech = () => endpointOf(settings, audio.speech_url, audio.speech_key, audio.speech_model);
  const call = async <Result>(
    provider: string,
    endpoint: AudioEndpoint | undefined,
    inputTokens: number,
    send: (endpoint: AudioEndpoint, signal: AbortSignal) => Promise<Result>,
  ) => {
    if (!endpoint)
      throw new IsoglotError("no-provider", {
        message: `${provider} is not set up: give its URL, or set OPENAI_API_KEY.`,
        remedy: { cause: `${provider} is not set up.`, fixes: [{ kind: "operator" }] },
      });
    const channel = openChannel(
      { ...namesOf({ provider, ...endpoint }, endpoint.model), limits: LIMITS },
      settings,
      options,
    );
    budget?.require(inputTokens);
    const result = await sendOrFail(channel, { tokens: inputTokens, signal }, (attempt) =>
      send(endpoint, attempt),
    );
    const spent = { requests: 1, inputTokens, outputTokens: 0 };
    addUsage(usage, spent);
    tellUsage(channel, spent);
    return result;
  };
  return {
    canSpeak: async () => speech() !== undefined,
    speak: async (text, { voice }) =>
      call("The speech server", speech(), estimateTokens(text), (endpoint, attempt) =>
        speak(endpoint, { text, voice }, attempt),
      ),
    async transcribe(...input) {
      const server = endpointOf(
        settings,
        audio.transcription_url,
        audio.transcription_key,
        audio.transcription_model,
      );
      const heard = await call(
        "The transcription server",
        server,
        tokensOfSound(input[0].bytes),
        (endpoint, attempt) => transcribe(endpoint, input, attempt),
      );
      return { ...heard, language: languageOf(heard.language) };
    },
  };
}
