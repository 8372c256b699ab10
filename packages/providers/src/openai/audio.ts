import type { RemoteServices } from "@isoglot/model";
import { calling, ProviderFailure } from "../failure.js";
import { createClient } from "./client.js";

export interface AudioEndpoint {
  baseUrl: string;
  key?: string;
  model: string;
}

type Transcribe = RemoteServices["transcribe"];

const WHISPER = "whisper-1";
/** Of OpenAI's later models, only this one gives times, and in a format of its own. */
const WITH_SPEAKERS = "gpt-4o-transcribe-diarize";

interface Timed {
  language?: string;
  segments?: { start: number; end: number; text: string }[];
}

function hear(
  endpoint: AudioEndpoint,
  [sound, options]: Parameters<Transcribe>,
  signal: AbortSignal,
): Promise<Timed> {
  return calling(endpoint, async () => {
    const { transcriptions } = (await createClient(endpoint)).audio;
    const file = new File([new Uint8Array(sound.bytes)], sound.name);
    const request = { file, model: endpoint.model, language: options.language };
    const format = /diarize/.test(endpoint.model)
      ? ({ response_format: "diarized_json", chunking_strategy: "auto" } as const)
      : {
          response_format: "verbose_json" as const,
          timestamp_granularities: ["segment" as const],
          prompt: options.prompt || undefined,
        };
    return (await transcriptions.create({ ...request, ...format }, { signal })) as Timed;
  });
}

/** `language` is as the server gives it: OpenAI's is an English name, others' a code. */
export async function transcribe(
  endpoint: AudioEndpoint,
  input: Parameters<Transcribe>,
  signal: AbortSignal,
): ReturnType<Transcribe> {
  const { language, segments } = await hear(endpoint, input, signal).catch(
    (error: ProviderFailure): Timed | Promise<Timed> => {
      if (error.kind === "no-model" && endpoint.model === WHISPER)
        return hear({ ...endpoint, model: WITH_SPEAKERS }, input, signal).catch(() => Promise.reject(error));
      if (error.kind === "request" && /response_format|timestamp_granularities/.test(error.message))
        return {};
      throw error;
    },
  );
  if (!segments)
    throw new ProviderFailure(
      "request",
      `${endpoint.model} gives no segment times. Choose a model that does, such as ${WHISPER} or ${WITH_SPEAKERS}.`,
    );
  return {
    language: language ?? input[1].language,
    spans: segments.map(({ start, end, text }) => ({ start, end, text })),
  };
}

export function speak(
  endpoint: AudioEndpoint,
  { text, voice = "alloy" }: { text: string; voice?: string },
  signal: AbortSignal,
): Promise<Uint8Array> {
  return calling(endpoint, async () => {
    const body = { model: endpoint.model, input: text, voice, response_format: "wav" as const };
    const response = await (await createClient(endpoint)).audio.speech.create(body, { signal });
    return new Uint8Array(await response.arrayBuffer());
  });
}
