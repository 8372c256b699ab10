import type { RemoteServices } from "@isoglot/model";

/** A stage's call of a model, as data that can go to the process that holds the session. */
export interface ServiceCall {
  name: keyof RemoteServices;
  args: unknown[];
}

export function callService(services: RemoteServices, { name, args }: ServiceCall): Promise<unknown> {
  return Reflect.apply(services[name], services, args);
}

/** Services that hand every call to one function. */
export function servicesBy(send: (call: ServiceCall) => Promise<unknown>): RemoteServices {
  const forward =
    <Result>(name: keyof RemoteServices) =>
    (...args: unknown[]) =>
      send({ name, args }) as Promise<Result>;
  return {
    readCrops: forward("readCrops"),
    settleJoins: forward("settleJoins"),
    transcribe: forward("transcribe"),
    canSpeak: forward("canSpeak"),
    speak: forward("speak"),
    glossaryTerms: forward("glossaryTerms"),
  };
}
