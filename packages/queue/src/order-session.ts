import { writeFile } from "node:fs/promises";
import { extname, join } from "node:path";
import { mergeSettings } from "@isoglot/model";
import type { Stages } from "@isoglot/pipeline";
import { type Session, type SessionOptions, withSession } from "@isoglot/pipeline";
import { withScratchFolder } from "@isoglot/platform/files";
import { withModel } from "@isoglot/providers";
import type { CheckedOrder } from "./orders.js";
import type { Owner } from "./redis/keys.js";
import type { Service } from "./service.js";
import { sharedMemoryOf } from "./shared/memory.js";
import { sharedRateLimiter } from "./shared/rate-limiter.js";
import { recordUsage } from "./shared/usage.js";

export interface OrderSession extends CheckedOrder {
  owner: Owner;
  stages?: Stages;
  /** The id of the job that its usage is booked to. */
  job?: string;
  /** Throw `unavailable` when the provider is down, rather than leave segments untranslated. */
  stopOnOutage?: boolean;
  onMemoryUse?: SessionOptions["onMemoryUse"];
  dryRun?: boolean;
}

/** Lends a session with the service's engine, memory and rate limits, under the order's own settings. */
export async function withOrderSession<Result>(
  service: Service,
  { order, attachments, owner, stages, job, stopOnOutage, onMemoryUse, dryRun }: OrderSession,
  use: (session: Session) => Promise<Result>,
): Promise<Result> {
  // The stages run in other processes, which need none of the service's own secrets.
  const merged = mergeSettings(
    { ...service.settings, service: undefined },
    order.settings,
    attachments?.secrets ?? {},
  );
  const settings = order.model ? withModel(merged, order.model) : merged;
  const shared: Omit<SessionOptions, "settings"> = {
    stopOnOutage,
    onMemoryUse,
    dryRun,
    onUsage: (usage, engine) => recordUsage(service, { owner, engine, usage }, job),
    owner,
    stages,
    memory: sharedMemoryOf(service),
    rateLimiter: sharedRateLimiter(service.redis),
  };
  const glossary = attachments?.glossary;
  if (!glossary) return withSession({ settings, ...shared }, use);

  return withScratchFolder(async (folder) => {
    const path = join(
      folder,
      `glossary${extname(glossary.name)
        .replace(/[^.\w]/g, "")
        .slice(0, 10)}`,
    );
    await writeFile(path, Buffer.from(glossary.base64, "base64"));
    return withSession({ settings: { ...settings, glossary: path }, ...shared }, use);
  });
}
