import { join } from "node:path";
import { messageOf } from "@isoglot/model";
import { readIfExists, writeAtomically } from "@isoglot/platform/files";
import { cacheFolder } from "@isoglot/platform/folders";
import { namesOf } from "./chat-engine.js";
import { connectionTo, isReady, namedIn, type ProviderSettings } from "./choose.js";
import type { Connection } from "./engine.js";
import { findProvider, PROVIDERS, type ProviderRow } from "./table.js";
import { mayBeOpenAis, vendorOf } from "./vendors.js";

export interface ProviderModels {
  provider: string;
  title: string;
  /** Whether it could translate now. */
  ready: boolean;
  models: string[];
  /** Why it is not ready. */
  problem?: string;
}

const VERSION = 1;
const KEEP_MS = 24 * 3600 * 1000;
const TIMEOUT_MS = 15_000;

async function readCached(path: string): Promise<string[] | undefined> {
  try {
    const { version, fetched, models } = JSON.parse(String(await readIfExists(path)));
    return version === VERSION && Date.now() - fetched < KEEP_MS && Array.isArray(models)
      ? models
      : undefined;
  } catch {
    return undefined;
  }
}

/** What is installed on this machine changes at a command, and is cheap to ask, so only hosted lists are kept. */
async function modelsOf(row: ProviderRow, connection: Connection, refresh: boolean): Promise<string[]> {
  const fetchList = async () => (await row.load()).listModels(connection, AbortSignal.timeout(TIMEOUT_MS));
  if (!row.keyVariables) return fetchList();
  const path = join(
    cacheFolder(),
    "model-lists",
    `${namesOf(connection, "").account.replace(":", "-")}.json`,
  );
  const cached = refresh ? undefined : await readCached(path);
  if (cached) return cached;
  const models = (await fetchList()).sort();
  const stored = JSON.stringify({ version: VERSION, fetched: Date.now(), models });
  await writeAtomically(path, stored).catch(() => undefined);
  return models;
}

async function describe(row: ProviderRow, settings: ProviderSettings, isNamed: boolean, refresh: boolean) {
  const unready = (problem: string) => ({
    provider: row.name,
    title: row.title,
    ready: false,
    models: [],
    problem,
  });
  // A server that needs no key is asked only once the user has shown that there is one.
  const isUnknownServer = row.baseUrl && !row.keyVariables && !process.env[row.urlVariable ?? ""];
  if (isUnknownServer && !isNamed) return unready(`see isoglot models ${row.name}`);
  try {
    const connection = connectionTo(row, isNamed ? settings : {});
    if (!(await isReady(row, connection))) {
      return unready(row.keyVariables ? `set ${row.keyVariables.join(" or ")}` : "not set up");
    }
    return {
      provider: row.name,
      title: row.title,
      ready: true,
      models: await modelsOf(row, connection, refresh),
    };
  } catch (error) {
    return unready(messageOf(error));
  }
}

/** Every provider's models, or `only` one's. The settings' key and URL go to the provider that they name alone. */
export function listProviderModels(
  settings: ProviderSettings,
  { only, refresh = false }: { only?: string; refresh?: boolean } = {},
): Promise<ProviderModels[]> {
  const wanted = only ? namedIn({ provider: only }).row : undefined;
  const named = namedIn({ ...settings, provider: findProvider(settings.provider)?.name }).row;
  // A URL or key alone suggests OpenAI, but belongs to the provider that is asked for.
  const isStray =
    settings.key && !settings.base_url && !vendorOf(settings.key) && !mayBeOpenAis(settings.key);
  const owner = settings.provider || settings.model ? named : (wanted ?? (isStray ? undefined : named));
  return Promise.all(
    (wanted ? [wanted] : PROVIDERS).map((row) =>
      describe(row, row === owner ? settings : {}, row === owner || row === wanted, refresh),
    ),
  );
}
