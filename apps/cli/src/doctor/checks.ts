import { access, constants, mkdir } from "node:fs/promises";
import { messageOf, type Settings } from "@isoglot/model";
import { withSession } from "@isoglot/pipeline";
import { listPacks } from "@isoglot/pipeline/packs";
import { cacheFolder, dataFolder } from "@isoglot/platform/folders";
import { findLibreOffice } from "@isoglot/platform/libreoffice";
import { isPackInstalled } from "@isoglot/platform/packs";
import { findKeys } from "@isoglot/providers";
import { connectRedis, findRedisServer } from "@isoglot/queue/redis";
import { audioStatus } from "@isoglot/sound/status";
import { describeEngine } from "../terminal/describe-report.js";

export interface Finding {
  name: string;
  /** `missing` rules out some files or the service; `broken` rules out translating at all, or what is set up. */
  status: "ok" | "missing" | "broken";
  /** What was found, or how to mend it. */
  detail: string;
}

async function checkEngine(settings: Settings): Promise<Finding> {
  try {
    const { engine } = await withSession({ settings }, (session) => session.translator());
    return { name: "engine", status: "ok", detail: engine.notice ?? describeEngine(engine) };
  } catch (error) {
    return { name: "engine", status: "broken", detail: messageOf(error) };
  }
}

function checkKeys(settings: Settings): Finding {
  const { found, usual } = findKeys();
  const names = [...(settings.key ? ["the key setting"] : []), ...found];
  if (names.length > 0)
    return {
      name: "keys",
      status: "ok",
      detail: `${names.join(", ")} (not tried: \`isoglot models\` does that)`,
    };
  return {
    name: "keys",
    status: "missing",
    detail: `none; for an LLM set ${usual.join(", or ")}, here or in .env`,
  };
}

async function checkFolder(name: string, folder: string, variable: string): Promise<Finding> {
  try {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
    return { name, status: "ok", detail: folder };
  } catch {
    return {
      name,
      status: "broken",
      detail: `${folder} cannot be written; mend its permissions, or set ${variable}`,
    };
  }
}

function checkPacks({ offline }: Settings): Finding {
  const fetched = listPacks()
    .filter(isPackInstalled)
    .map(({ name }) => name);
  const others = offline
    ? "downloads are off, so fetch others with `isoglot setup`"
    : "others come when first needed";
  return { name: "packs", status: "ok", detail: `${fetched.join(", ") || "none fetched"}; ${others}` };
}

function checkLibreOffice(): Finding {
  const program = findLibreOffice();
  if (program) return { name: "LibreOffice", status: "ok", detail: program };
  const detail =
    "needed for .doc, .ppt, .xls and previews: `apt install libreoffice`, or `brew install --cask libreoffice`";
  return { name: "LibreOffice", status: "missing", detail };
}

async function checkRedis({ service }: Settings): Promise<Finding> {
  const name = "Redis";
  if (!service.redis_url) {
    const program = findRedisServer();
    if (program) return { name, status: "ok", detail: `${program}, which \`isoglot serve\` starts` };
    return {
      name,
      status: "missing",
      detail: "needed for the service: `apt install redis-server`, `brew install redis`, or set REDIS_URL",
    };
  }
  let fault: unknown;
  const redis = await connectRedis({ url: service.redis_url }, "impatient", (error) => {
    fault = error;
  }).catch((error: unknown) => {
    fault = error;
  });
  const info = await redis
    ?.info()
    .catch(() => undefined)
    .finally(() => redis.disconnect());
  if (!info) return { name, status: "broken", detail: `${messageOf(fault ?? "no answer")}; check REDIS_URL` };
  const faults = [
    ...(/^aof_enabled:0/m.test(info) ? ["set `appendonly yes`, or a restart loses jobs"] : []),
    ...(/^maxmemory_policy:(?!noeviction)/m.test(info)
      ? ["set `maxmemory-policy noeviction`, or a full Redis drops jobs"]
      : []),
  ];
  if (faults.length > 0) return { name, status: "broken", detail: faults.join("; ") };
  return {
    name,
    status: "ok",
    detail: `REDIS_URL answers, version ${/^redis_version:(\S+)/m.exec(info)?.[1]}`,
  };
}

/** Looks at this machine. It downloads nothing and calls no provider. */
export async function examine(settings: Settings): Promise<Finding[]> {
  const audio = (await audioStatus(settings)).map(
    ({ name, ok, detail }): Finding => ({ name, status: ok ? "ok" : "missing", detail }),
  );
  return [
    await checkEngine(settings),
    checkKeys(settings),
    await checkFolder("data", dataFolder(), "XDG_DATA_HOME"),
    await checkFolder("cache", cacheFolder(), "XDG_CACHE_HOME"),
    checkPacks(settings),
    ...audio,
    checkLibreOffice(),
    await checkRedis(settings),
  ];
}
