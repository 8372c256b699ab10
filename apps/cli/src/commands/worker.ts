import { once } from "node:events";
import { IsoglotError, type Settings } from "@isoglot/model";
import { openService } from "@isoglot/queue";
import { isListening, ownSocket } from "@isoglot/queue/redis";
import { hasHeartbeat, startWorker } from "@isoglot/worker";
import type { Command } from "commander";
import { checkEngine, drainSignal, isServiceSetting } from "../service/start.js";
import { addSettingFlags, configOf } from "../setting-flags.js";

const API_ONLY = ["service.host", "service.port", "service.allowed_hosts", "service.models"];

async function checkHealth(settings: Settings): Promise<void> {
  const service = await openService(settings, "impatient");
  if (await hasHeartbeat(service).finally(() => service.close())) return;
  throw new IsoglotError("unavailable", "No worker on this host is in touch with Redis.");
}

async function work(flags: { health?: boolean }, command: Command): Promise<void> {
  const { settings } = await configOf(command);
  if (flags.health) return checkHealth(settings);
  if (!settings.service.redis_url && !(await isListening(ownSocket()))) {
    throw new IsoglotError(
      "usage",
      "A worker needs REDIS_URL, or an `isoglot serve` running on this machine.",
    );
  }
  await checkEngine(settings);
  const stopped = once(drainSignal(settings), "abort");
  const worker = await startWorker(settings);
  await stopped;
  await worker.stop();
  // BullMQ's own connections keep trying while Redis is away.
  process.exit();
}

export function define(command: Command): void {
  command.option("--health", "Start none; exit 0 if one on this host is in touch with Redis");
  addSettingFlags(command, (key) => isServiceSetting(key) && !API_ONLY.includes(key)).action(work);
}
