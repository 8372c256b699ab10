import { type IncomingMessage, request } from "node:http";

function readReply(url: URL, init: RequestInit & { body: string }): Promise<[IncomingMessage, Buffer]> {
  const headers = Object.fromEntries(
    init.headers instanceof Headers ? init.headers : new Headers(init.headers),
  );
  headers["accept-encoding"] = "identity";
  const { method, signal } = init;
  return new Promise((resolve, reject) => {
    const abort = () => sent.destroy(signal?.reason);
    const fail = (cause: Error) =>
      reject(signal?.aborted ? signal.reason : new TypeError("fetch failed", { cause }));
    const sent = request(url, { method, headers }, (reply) => {
      const chunks: Buffer[] = [];
      reply.on("data", (chunk: Buffer) => chunks.push(chunk));
      reply.on("end", () => resolve([reply, Buffer.concat(chunks)])).on("error", fail);
    });
    signal?.addEventListener("abort", abort);
    sent.on("error", fail).on("close", () => signal?.removeEventListener("abort", abort));
    sent.end(init.body);
  });
}

/** A reply that has arrived whole. The stream that `Response` makes of a body costs more than the request did. */
class WholeResponse extends Response {
  private readonly content: Buffer;

  constructor(reply: IncomingMessage, content: Buffer) {
    const headers = Object.entries(reply.headers).map(([name, value]): [string, string] => [
      name,
      String(value),
    ]);
    super(null, { status: reply.statusCode, headers });
    this.content = content;
  }

  override text = async () => new TextDecoder().decode(this.content);
  override json = async () => JSON.parse(await this.text());
  override arrayBuffer = async () => new Uint8Array(this.content).buffer;
}

/**
 * `fetch` for an SDK that reads replies whole. Text for an `http:` server, which is one nearby, goes through
 * `node:http`: `fetch` gives up after five minutes, which a model on a CPU can need, and takes twice the CPU.
 */
export async function fetchWhole(input: string | URL | Request, init: RequestInit = {}): Promise<Response> {
  const { body, signal } = init;
  const url = input instanceof Request ? undefined : new URL(input);
  if (url?.protocol !== "http:" || typeof body !== "string") return fetch(input, init);
  signal?.throwIfAborted();
  const [reply, content] = await readReply(url, { ...init, body });
  const { statusCode = 0, headers } = reply;
  // `fetch` knows which headers may follow a redirect.
  const isRedirect = statusCode >= 300 && statusCode < 400 && headers.location !== undefined;
  return isRedirect ? fetch(input, init) : new WholeResponse(reply, content);
}
