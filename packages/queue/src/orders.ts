import {
  checkSettings,
  IsoglotError,
  resolveLanguage,
  resolveTargets,
  SETTINGS_BY_KEY,
  type Settings,
} from "@isoglot/model";
import { resolveFormat } from "@isoglot/pipeline";
import type { Order } from "./jobs/schema.js";
import type { Attachments } from "./jobs/stored-files.js";
import { checkFolder } from "./roots.js";
import { checkWebhook } from "./webhooks.js";

const MOST_TARGETS = 100;

/** What a client sends, by any route. */
export interface OrderRequest extends Pick<Order, "model" | "webhook" | "folder"> {
  to?: string | readonly string[];
  /** Nested or by dotted key, as values or as text. */
  settings?: Record<string, unknown>;
  glossary?: Attachments["glossary"];
}

export interface CheckedOrder {
  order: Order;
  attachments?: Attachments;
}

/** The models that a request may name: the service's own, and those that it offers. */
export function offeredModels({ model, service }: Settings): string[] {
  return [...new Set([...(model ? [model] : []), ...(service.models ?? [])])];
}

function checkModel(settings: Settings, model: string): void {
  const offered = offeredModels(settings);
  if (offered.includes(model)) return;
  const choice = offered.length > 0 ? `It offers ${offered.join(", ")}.` : "It offers no choice of models.";
  throw new IsoglotError("forbidden", `This service does not offer the model "${model}". ${choice}`);
}

function splitSettings(given: Record<string, unknown>) {
  const open: Record<string, unknown> = {};
  const secrets: Record<string, unknown> = {};
  for (const [key, value] of checkSettings(given, "request")) {
    const setting = SETTINGS_BY_KEY.get(key);
    if (!setting?.remote) throw new IsoglotError("forbidden", `A request may not set ${key}.`);
    (setting.secret ? secrets : open)[key] = value;
  }
  if (typeof open.from === "string" && open.from.toLowerCase() !== "auto")
    open.from = resolveLanguage(open.from);
  if (typeof open.format === "string") resolveFormat(open.format);
  return { open, secrets: Object.keys(secrets).length > 0 ? secrets : undefined };
}

/** The one gate for requests: nothing that passes it names a module, a URL, a model's path or a file outside the roots. */
export async function checkOrder(settings: Settings, request: OrderRequest): Promise<CheckedOrder> {
  const { model, webhook, glossary } = request;
  const { open, secrets } = splitSettings(request.settings ?? {});
  const to = resolveTargets(request.to?.length ? request.to : settings.to);
  if (to.length === 0) throw new IsoglotError("usage", "Name a target language in `to`.");
  if (to.length > MOST_TARGETS)
    throw new IsoglotError("usage", `Name at most ${MOST_TARGETS} target languages.`);
  if (model) checkModel(settings, model);
  if (webhook) checkWebhook(settings, webhook);
  const folder = request.folder && (await checkFolder(settings, request.folder, to));
  return {
    order: { to, settings: open, model: model || undefined, webhook: webhook || undefined, folder },
    attachments: secrets || glossary ? { secrets, glossary } : undefined,
  };
}
