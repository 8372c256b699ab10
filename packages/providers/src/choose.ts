import { advise, didYouMean, IsoglotError, type Settings } from "@isoglot/model";
import { openModule } from "./custom.js";
import type { Connection, TranslationEngine } from "./engine.js";
import { type LastUsed, readLastUsed } from "./last-used.js";
import { findProvider, PROVIDERS, type ProviderRow } from "./table.js";
import { mayBeOpenAis, vendorAt, vendorOf } from "./vendors.js";

export type ProviderSettings = Partial<Pick<Settings, "provider" | "model" | "base_url" | "key">>;

export interface Choice {
  engine: TranslationEngine;
  /** What to tell a user who did not name this engine. */
  notice?: string;
  /** What to store as last used once the engine has answered. */
  lastUsed?: LastUsed;
}

export const HOW_TO_GET_AN_LLM =
  "set OPENAI_API_KEY, GEMINI_API_KEY or ANTHROPIC_API_KEY, or use a local LLM with --model ollama";

const isModulePath = (name: string) => /[\\/]|\.[cm]?[jt]s$/.test(name);
const variable = (name: string | undefined) => (name && process.env[name]?.trim()) || undefined;

export function checkedUrl(url: string | undefined): string | undefined {
  if (url === undefined) return undefined;
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed || !/^https?:$/.test(parsed.protocol)) {
    throw new IsoglotError("invalid-setting", "The base URL must start with http:// or https://.");
  }
  if (parsed.username || parsed.password) {
    throw new IsoglotError("invalid-setting", "The base URL must not hold a password. Use --key.");
  }
  return url.replace(/(\/chat\/completions)?\/*(?=$|\?)/, "");
}

/** OLLAMA_HOST is often a bare host, which stands for plain HTTP on the usual port. */
function completeUrl(given: string | undefined, { baseUrl = "" }: ProviderRow): string | undefined {
  if (!given || given.includes("://")) return given;
  return `http://${given}${/:\d+/.test(given) ? "" : (/:\d+/.exec(baseUrl)?.[0] ?? "")}`;
}

/** A key in the settings outlives a change of provider, and `OPENAI_API_KEY` is read for any URL. */
function keyFor(
  row: ProviderRow,
  given: string | undefined,
  baseUrl: string | undefined,
): string | undefined {
  const host = baseUrl ? vendorAt(baseUrl) : (row.vendor ?? row.name);
  const hostsOwn = host !== row.name && row.name === "openai" ? (findProvider(host)?.keyVariables ?? []) : [];
  const keys = [given?.trim(), ...[...hostsOwn, ...(row.keyVariables ?? [])].map(variable)];
  return keys.find((key) => key && (!host || (vendorOf(key) ?? host) === host));
}

export function connectionTo(row: ProviderRow, settings: ProviderSettings = {}, model?: string): Connection {
  const fromVariable = completeUrl(variable(row.urlVariable), row);
  const baseUrl = checkedUrl(settings.base_url || fromVariable || row.baseUrl);
  return { provider: row.name, model, baseUrl, key: keyFor(row, settings.key, baseUrl) };
}

/** A server of the user's own may need no key. */
function lacksKey(row: ProviderRow, { key, baseUrl }: Connection): boolean {
  if (!row.keyVariables || key || variable(row.signInVariable)) return false;
  return baseUrl === row.baseUrl || vendorAt(baseUrl) !== undefined;
}

/** Throws for a key given alone that is not OpenAI's, which is where it would go for want of a name. */
function refuseStrayKey(
  { provider, model, key = "" }: ProviderSettings,
  row: ProviderRow,
  { baseUrl }: Connection,
): void {
  const isGuess = !provider && !row.modelPattern?.test(model ?? "") && model?.split(":")[0] !== row.name;
  if (!isGuess || !key || vendorAt(baseUrl) !== "openai" || mayBeOpenAis(key.trim())) return;
  const cause = "The key does not show which provider it is for, so it was not sent to any.";
  throw new IsoglotError(
    "no-provider",
    advise(cause, "Name the provider with --provider.", { kind: "operator" }),
  );
}

export async function isReady(row: ProviderRow, connection: Connection): Promise<boolean> {
  return !lacksKey(row, connection) && ((await row.isSetUp?.()) ?? true);
}

/** The provider and model that the settings name, or that their key, URL or model gives away. */
export function namedIn(settings: ProviderSettings): { row?: ProviderRow; model?: string } {
  const [prefix, ...rest] = settings.model?.split(":") ?? [];
  const prefixed = findProvider(prefix);
  const given = findProvider(settings.provider);
  if (settings.provider && !given) {
    const names = PROVIDERS.map(({ name }) => name);
    const hint = didYouMean(settings.provider, names) || ` Choose from ${names.join(", ")}, or name a file.`;
    throw new IsoglotError("invalid-setting", `Unknown provider "${settings.provider}".${hint}`);
  }
  if (given?.name === "pseudo") return { row: given };
  if (prefixed) return { row: prefixed, model: rest.join(":") || undefined };
  const model = settings.model || undefined;
  if (given || settings.base_url) return { row: given ?? findProvider("openai"), model };
  const byKey = findProvider(vendorOf(settings.key?.trim()));
  const byModel = PROVIDERS.find(({ modelPattern }) => model && modelPattern?.test(model));
  return { row: byKey ?? byModel ?? (settings.key ? findProvider("openai") : undefined), model };
}

async function open(row: ProviderRow, connection: Connection): Promise<TranslationEngine> {
  return (await row.load()).open(connection);
}

async function chooseUnnamed(model: string | undefined): Promise<Choice> {
  const last = await readLastUsed();
  const lastRow = findProvider(last?.provider);
  const candidates = [
    ...(last && lastRow ? [{ row: lastRow, last }] : []),
    ...PROVIDERS.filter(({ automatic }) => automatic).map((row) => ({ row, last: undefined })),
  ];
  for (const { row, last } of candidates) {
    const connection = connectionTo(row, { base_url: last?.baseUrl }, model ?? last?.model);
    // An offline engine would ignore a model that was meant for an LLM.
    if ((model && row.offline) || !(await isReady(row, connection))) continue;
    const engine = await open(row, connection);
    if (last?.baseUrl) {
      return {
        engine,
        notice: `Translating with ${engine.model} at ${last.baseUrl}, as last time. Choose another with --model.`,
      };
    }
    if (!row.offline) return { engine };
    const why = last ? "as last time" : "since no API key is set";
    const notice = `Translating offline with ${row.title}, ${why}. For better quality, ${
      last ? "choose an LLM with --model" : HOW_TO_GET_AN_LLM
    }.`;
    return { engine, notice };
  }
  const cause = model
    ? `No provider is set up for the model "${model}".${didYouMean(
        model,
        PROVIDERS.map(({ name }) => name),
      )}`
    : "No translation engine is set up.";
  throw new IsoglotError(
    "no-provider",
    advise(cause, `To get one, ${HOW_TO_GET_AN_LLM}.`, { kind: "operator" }),
  );
}

/** The order of choice: the settings (flags among them), the last used, then the table's order. */
export async function chooseEngine(settings: ProviderSettings, { keyless = false } = {}): Promise<Choice> {
  if (settings.provider && isModulePath(settings.provider)) {
    return { engine: await openModule(settings.provider) };
  }
  const { row, model } = namedIn(settings);
  if (!row) return chooseUnnamed(model);
  const connection = connectionTo(row, settings, model);
  if (!keyless && !settings.base_url) refuseStrayKey(settings, row, connection);
  if (lacksKey(row, connection) && !keyless) {
    const names = [...(row.keyVariables ?? []), row.signInVariable].filter(Boolean).join(" or ");
    const withheld = [settings.key, ...(row.keyVariables ?? []).map(variable)].some(Boolean)
      ? " The key that is set is another vendor's, and was not sent."
      : "";
    throw new IsoglotError("no-provider", {
      message: `${row.title} needs an API key: set ${names}, or pass --key.${withheld}`,
      remedy: { cause: `${row.title} needs an API key.`, fixes: [{ kind: "operator" }] },
    });
  }
  // A key is never stored, and a stored URL would later be sent whichever key the environment holds.
  const repeatable = row.name !== "pseudo" && !(settings.key && settings.base_url);
  const engine = await open(row, connection);
  // A folder's path is stored as the engine has resolved it.
  const lastUsed = {
    provider: row.name,
    model: row.offline && model ? engine.model : model,
    baseUrl: settings.base_url,
  };
  return { engine, lastUsed: repeatable ? lastUsed : undefined };
}
