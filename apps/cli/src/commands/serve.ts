import { once } from "node:events";
import { startApi } from "@isoglot/api";
import { checkExposure } from "@isoglot/api/access";
import { messageOf } from "@isoglot/model";
import { checkQueues, createLog } from "@isoglot/queue";
import { startOwnRedis } from "@isoglot/queue/redis";
import { superviseWorker } from "@isoglot/worker";
import type { Command } from "commander";
import { checkEngine, drainSignal, isServiceSetting } from "../service/start.js";
import { addSettingFlags, configOf } from "../setting-flags.js";
import { print } from "../terminal/print.js";

async function serve(flags: { worker: boolean }, command: Command): Promise<void> {
  const { settings } = await configOf(command);
  checkExposure(settings.service);
  checkQueues(settings.service.queues);
  await checkEngine(settings);
  const log = createLog(settings);
  const stopped = once(drainSignal(settings), "abort");
  const redis = settings.service.redis_url
    ? undefined
    : await startOwnRedis((error) => log.error({ cause: messageOf(error) }, "Redis has stopped"));
  try {
    const api = await startApi(settings);
    const worker = flags.worker
      ? superviseWorker(settings, (how) => log.error({ how }, "The worker died"))
      : undefined;
    print(`Isoglot is at ${api.url}`);
    await stopped;
    log.info("Stopping");
    // The worker last: a request that is under way may be waiting for it.
    await api.stop();
    await worker?.stop();
  } finally {
    await redis?.stop();
  }
}

export function define(command: Command): void {
  command.option("--no-worker", "Run the API and the page only; `isoglot worker` does the work");
  addSettingFlags(command, isServiceSetting).action(serve);
}
