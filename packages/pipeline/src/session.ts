import { once, type RemoteServices, type Settings } from "@isoglot/model";
import type { Meter, Translator, TranslatorOptions } from "@isoglot/translator";
import { registeredProvider } from "./registry.js";
import { callService, servicesBy } from "./stages/services.js";
import { inlineStages, type Stages } from "./stages/stages.js";

export interface SessionOptions extends TranslatorOptions {
  /** Where extraction and rendering run; in this process by default. */
  stages?: Stages;
  /** Told the engine's notice, when it is first used. */
  onNotice?: (notice: string) => void;
}

/** What the files of one run share: settings, the models with their batches and budget, and the stages. */
export interface Session {
  settings: Settings;
  dryRun: boolean;
  stages: Stages;
  /** Made on first use, so that extracting, or rendering again, needs no provider. */
  translator(): Promise<Translator>;
  /** The models that a stage may call. */
  services(meter: Meter, signal?: AbortSignal): RemoteServices;
  /** Passes the engine's notice on, once. */
  announce(notice: string | undefined): void;
}

export async function withSession<Result>(
  options: SessionOptions,
  use: (session: Session) => Promise<Result>,
): Promise<Result> {
  const { settings, dryRun = false, stages = inlineStages } = options;
  const models = once(async () => {
    const { openModels } = await import("@isoglot/translator");
    return openModels({ ...options, provider: options.provider ?? registeredProvider(settings.provider) });
  });
  let translator: Promise<Translator> | undefined;
  let announced = false;
  try {
    return await use({
      settings,
      dryRun,
      stages,
      translator() {
        translator ??= models().then((opened) => opened.translator());
        return translator;
      },
      services: (meter, signal) =>
        servicesBy(async (call) => callService((await models()).services(meter, signal), call)),
      announce(notice) {
        if (notice && !announced) options.onNotice?.(notice);
        announced = true;
      },
    });
  } finally {
    await (await translator?.catch(() => undefined))?.close();
  }
}
