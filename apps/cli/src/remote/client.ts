import { setTimeout as sleep } from "node:timers/promises";
import { ERROR_CODES, IsoglotError, messageOf, type Settings, toIsoglotError } from "@isoglot/model";
import { httpFetch } from "@isoglot/platform/http";
import type { JobView } from "@isoglot/queue/jobs";
import { tell } from "../terminal/print.js";

/** A job outlives a restart of the service, so whoever follows it waits this long for the service to return. */
const OUTAGE_PATIENCE_MS = 120_000;

export interface Client {
  /** Throws the service's own error where it refuses. */
  send(method: string, path: string, body?: unknown): Promise<Response>;
  json<Reply>(method: string, path: string, body?: unknown): Promise<Reply>;
  /** Asks until the job has ended. */
  follow(id: string, onChange?: (job: JobView) => void): Promise<JobView>;
  /** Cancels a job if it can, even after this side was interrupted. */
  abandon(id: string): Promise<void>;
}

export const jobPath = (id: string) => `/v1/jobs/${encodeURIComponent(id)}`;

/** The waits that have been told of. The many jobs of one folder all wait for the same thing. */
const told = new Set<string>();

function tellWait({ waiting }: JobView): void {
  if (!waiting || told.has(waiting.reason + waiting.since)) return;
  told.add(waiting.reason + waiting.since);
  tell(`The service is waiting, and will go on by itself. ${waiting.message}`);
}

async function refusalOf(response: Response, base: string): Promise<IsoglotError> {
  const body = (await response.json().catch(() => undefined)) as
    | { error?: { code?: string; message?: string } }
    | undefined;
  const code = ERROR_CODES.find((known) => known === body?.error?.code) ?? "unavailable";
  const hint = code === "unauthorized" ? " Set ISOGLOT_REMOTE_KEY." : "";
  return new IsoglotError(code, (body?.error?.message ?? `${base} answered ${response.status}.`) + hint);
}

/** Talks to the service that `remote` names, or else to the one on this machine. */
export function connect(settings: Settings, signal?: AbortSignal): Client {
  const { remote, remote_key, service } = settings;
  const base = (remote ?? `http://127.0.0.1:${service.port}`).replace(/\/+$/, "");
  if (!/^https?:\/\//.test(base) || !URL.canParse(base)) {
    throw new IsoglotError(
      "invalid-setting",
      `--remote takes a URL such as http://127.0.0.1:${service.port}.`,
    );
  }

  const send: Client["send"] = async (method, path, body) => {
    const isJson = body !== undefined && !(body instanceof FormData);
    const headers = {
      ...(remote_key ? { authorization: `Bearer ${remote_key}` } : {}),
      ...(isJson ? { "content-type": "application/json" } : {}),
    };
    const request = { method, headers, signal, body: isJson ? JSON.stringify(body) : body };
    const response = await httpFetch(base + path, request).catch((error: Error) => {
      if (signal?.aborted) throw toIsoglotError(signal.reason, "cancelled");
      const message = `Cannot reach ${base} (${messageOf(error.cause ?? error)}). Is \`isoglot serve\` running?`;
      throw new IsoglotError("unavailable", message, { cause: error });
    });
    if (response.ok) return response;
    if (response.status !== 429) throw await refusalOf(response, base);
    await response.body?.cancel();
    await sleep(1000 * (Number(response.headers.get("retry-after")) || 1), undefined, { signal });
    return send(method, path, body);
  };

  const json: Client["json"] = async <Reply>(method: string, path: string, body?: unknown) =>
    (await (await send(method, path, body)).json()) as Reply;

  const follow: Client["follow"] = async (id, onChange) => {
    let heard: number | undefined;
    for (let delay = 30; ; delay = Math.min(delay * 1.5, 500)) {
      const job = await json<JobView>("GET", jobPath(id)).catch((thrown: unknown) => {
        const isBrief = heard !== undefined && Date.now() - heard < OUTAGE_PATIENCE_MS;
        if (toIsoglotError(thrown).code !== "unavailable" || !isBrief) throw thrown;
      });
      if (job) {
        heard = Date.now();
        tellWait(job);
        onChange?.(job);
        if (job.status !== "queued" && job.status !== "running") return job;
      }
      await sleep(delay, undefined, { signal });
    }
  };

  async function abandon(id: string): Promise<void> {
    const last = connect(settings, AbortSignal.timeout(2000));
    await last.json("POST", `${jobPath(id)}/cancel`).catch(() => undefined);
  }

  return { send, json, follow, abandon };
}
