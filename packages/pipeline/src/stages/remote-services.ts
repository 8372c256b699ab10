import { IsoglotError, type RemoteServices, type Settings } from "@isoglot/model";

async function unavailable(): Promise<never> {
  throw new IsoglotError("no-provider", "This needs a remote engine, and none is set up.");
}

export function createRemoteServices(_settings: Settings, _signal?: AbortSignal): RemoteServices {
  return {
    readCrops: unavailable,
    transcribe: unavailable,
    speak: unavailable,
    canSpeak: async () => false,
    glossaryTerms: async () => [],
  };
}
