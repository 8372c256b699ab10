import { writeFile } from "node:fs/promises";
import { extname, join } from "node:path";
import { mergeSettings } from "@isoglot/model";
import { type Session, withSession } from "@isoglot/pipeline/session";
import { withModel } from "@isoglot/pipeline/settings/with-model";
import type { Stages } from "@isoglot/pipeline/stages/stages";
import { withScratchFolder } from "@isoglot/platform/files";
import type { CheckedOrder } from "./orders.js";
import type { Owner } from "./redis/keys.js";
import type { Service } from "./service.js";
import { sharedMemoryOf } from "./shared/memory.js";
import { sharedRateLimiter } from "./shared/rate-limiter.js";

/** Lends a session with the service's engine, memory and rate limits, under the order's own settings. */
export async function withOrderSession<Result>(
  service: Service,
  { order, attachments, owner, stages }: CheckedOrder & { owner: Owner; stages?: Stages },
  use: (session: Session) => Promise<Result>,
): Promise<Result> {
  // The stages run in other processes, which need none of the service's own secrets.
  const merged = mergeSettings(
    { ...service.settings, service: undefined },
    order.settings,
    attachments?.secrets ?? {},
  );
  const settings = order.model ? withModel(merged, order.model) : merged;
  const shared = {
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
