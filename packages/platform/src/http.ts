import { once } from "@isoglot/model";
import type { Dispatcher } from "undici";

/** A proxy cannot reach this machine's own servers, so they are left out whatever `NO_PROXY` says. */
const LOOPBACK = "localhost,127.0.0.1,[::1]";

let dispatcher: Dispatcher | undefined;

export const loadTransport = once(() => import("undici"));

/**
 * The `fetch` of every request that Isoglot makes. It honours `HTTPS_PROXY`, `HTTP_PROXY` and `NO_PROXY`, and
 * leaves time limits to its caller: Node's own gives up after five minutes, which a model on a CPU can need.
 */
export const httpFetch: typeof fetch = async (input, init) => {
  const { EnvHttpProxyAgent } = await loadTransport();
  const { no_proxy, NO_PROXY } = process.env;
  const exempt = (no_proxy ?? NO_PROXY ?? "").trim();
  dispatcher ??= new EnvHttpProxyAgent({
    noProxy: exempt === "*" ? exempt : `${LOOPBACK},${exempt}`,
    headersTimeout: 0,
    bodyTimeout: 0,
  });
  // Node's types describe the copy of undici that it carries, so they would refuse this one.
  const options: object = { ...init, dispatcher };
  return fetch(input, options);
};
