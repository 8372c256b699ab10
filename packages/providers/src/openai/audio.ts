import type { RemoteServices } from "@isoglot/model";
import { calling, ProviderFailure } from "../failure.js";
import { createClient } from "./client.js";

export interface AudioEndpoint {
  baseUrl: string;
  key?: string;
  model: string;
}

type Transcribe = RemoteServices["transcribe"];

/** `language` is as the server gives it: OpenAI's is an English name, others' a code. */
export function transcribe(
  endpoint: AudioEndpoint,
  [sound, options]: Parameters<Transcribe>,
  signal: AbortSignal,
): ReturnType<Transcribe> {
  return calling(endpoint.key, async () => {
    const file = new File([new Uint8Array(sound.bytes)], sound.name);
    const { language, segments } = await (await createClient(endpoint)).audio.transcriptions.create(
      {
        file,
        model: endpoint.model,
        response_format: "verbose_json",
        timestamp_granularities: ["segment"],
        language: options.language,
        prompt: options.prompt || undefined,
      },
      { signal },
    );
    if (!segments) throw new ProviderFailure("request", `${endpoint.model} gave no segment times.`);
    return { language, spans: segments.map(({ start, end, text }) => ({ start, end, text })) };
  });
}

export function speak(
  endpoint: AudioEndpoint,
  { text, voice = "alloy" }: { text: string; voice?: string },
  signal: AbortSignal,
): Promise<Uint8Array> {
  return calling(endpoint.key, async () => {
    const body = { model: endpoint.model, input: text, voice, response_format: "wav" as const };
    const response = await (await createClient(endpoint)).audio.speech.create(body, { signal });
    return new Uint8Array(await response.arrayBuffer());
  });
}
