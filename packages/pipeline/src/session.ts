import type { Settings } from "@isoglot/model";
import type { Translator, TranslatorOptions } from "@isoglot/translator/contract";
import { registeredProvider } from "./registry.js";
import { inlineStages, type Stages } from "./stages/stages.js";

export interface SessionOptions extends TranslatorOptions {
  /** Where extraction and rendering run; in this process by default. */
  stages?: Stages;
  /** Told the engine's notice, when it is first used. */
  onNotice?: (notice: string) => void;
}

export type { MemoryEntry, MemoryStore, RateLimiter } from "@isoglot/translator/contract";

/** What the files of one run share: settings, a translator with its batches and budget, and the stages. */
export interface Session {
  settings: Settings;
  dryRun: boolean;
  stages: Stages;
  /** Made on first use, so that extracting, or rendering again, needs no provider. */
  translator(): Promise<Translator>;
  /** Passes the engine's notice on, once. */
  announce(notice: string | undefined): void;
  close(): Promise<void>;
}

function openSession(options: SessionOptions): Session {
  let translator: Promise<Translator> | undefined;
  let announced = false;
  return {
    settings: options.settings,
    dryRun: options.dryRun ?? false,
    stages: options.stages ?? inlineStages,
    translator() {
      translator ??= import("@isoglot/translator/translator").then((module) =>
        module.createTranslator({
          ...options,
          provider: options.provider ?? registeredProvider(options.settings.provider),
        }),
      );
      return translator;
    },
    announce(notice) {
      if (notice && !announced) options.onNotice?.(notice);
      announced = true;
    },
    async close() {
      await (await translator?.catch(() => undefined))?.close();
    },
  };
}

export async function withSession<Result>(
  options: SessionOptions,
  use: (session: Session) => Promise<Result>,
): Promise<Result> {
  const session = openSession(options);
  try {
    return await use(session);
  } finally {
    await session.close();
  }
}
