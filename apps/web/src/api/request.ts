import { wordProblem } from "../problems/word-problem";
import { apiKey, waitForKey } from "./key";

export class ServiceError extends Error {
  /** `status` is 0 where the service did not answer. */
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

/** Whether the same request may succeed later. */
export function isPassing(error: unknown): boolean {
  if (!(error instanceof ServiceError)) return true;
  return [0, 408, 429].includes(error.status) || error.status >= 500;
}

const unreachable = () =>
  new ServiceError("The service cannot be reached. Check your connection, and that Isoglot is running.", 0);

async function errorOf(response: Response): Promise<ServiceError> {
  const body = await response.json().catch(() => undefined);
  const message = body?.error?.message
    ? wordProblem(body.error)
    : `The service answered with status ${response.status}.`;
  return new ServiceError(message, response.status);
}

type HeaderFields = Record<string, string>;

/** Sends with the key, asks for one when the service wants it, and throws any other refusal. */
async function authorised(send: (headers: HeaderFields) => Promise<Response>): Promise<Response> {
  for (;;) {
    const key = apiKey.get();
    const response = await send(key ? { authorization: `Bearer ${key}` } : {});
    if (response.ok) return response;
    if (response.status !== 401) throw await errorOf(response);
    await waitForKey(key);
  }
}

export interface RequestOptions {
  method?: "POST" | "PATCH" | "DELETE";
  query?: Record<string, string | number | boolean | undefined>;
  body?: unknown;
  headers?: HeaderFields;
  signal?: AbortSignal;
}

export function request(
  path: string,
  { method, query = {}, body, headers: own, signal }: RequestOptions = {},
) {
  const url = new URL(`v1/${path}`, document.baseURI);
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined) url.searchParams.set(name, String(value));
  }
  return authorised((headers) =>
    fetch(url, {
      method,
      signal,
      body: JSON.stringify(body),
      headers: { ...headers, ...own, ...(body !== undefined && { "content-type": "application/json" }) },
    }).catch((error: unknown) => {
      throw signal?.aborted ? error : unreachable();
    }),
  );
}

export async function requestJson<Answer>(path: string, options?: RequestOptions): Promise<Answer> {
  return (await request(path, options)).json();
}

/** Through XMLHttpRequest, since fetch does not tell how far an upload has come. */
export async function upload<Answer>(
  path: string,
  form: FormData,
  { signal, onProgress }: { signal?: AbortSignal; onProgress?(share: number): void } = {},
): Promise<Answer> {
  const response = await authorised(
    (headers) =>
      new Promise((resolve, reject) => {
        signal?.throwIfAborted();
        const sending = new XMLHttpRequest();
        sending.open("POST", `v1/${path}`);
        for (const [name, value] of Object.entries(headers)) sending.setRequestHeader(name, value);
        sending.upload.onprogress = ({ loaded, total }) => onProgress?.(total ? loaded / total : 0);
        sending.onload = () => resolve(new Response(sending.responseText, { status: sending.status }));
        sending.onerror = () => reject(unreachable());
        sending.onabort = () => reject(signal?.reason);
        signal?.addEventListener("abort", () => sending.abort());
        sending.send(form);
      }),
  );
  return response.json();
}

export const jobPath = (id: string, rest = "") => `jobs/${encodeURIComponent(id)}${rest}`;
