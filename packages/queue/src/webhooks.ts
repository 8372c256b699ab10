import { createHmac } from "node:crypto";
import { IsoglotError, type Settings } from "@isoglot/model";
import { httpFetch } from "@isoglot/platform/http";

const TIMEOUT_MS = 10_000;

/** Throws unless the operator has allowed this host. A host with no port stands for its scheme's usual one. */
export function checkWebhook({ service }: Settings, address: string): { url: URL; secret: string } {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw new IsoglotError("usage", "A webhook is an http or https URL with no password in it.");
  }
  const secret = service.webhook_secret;
  if (secret && service.webhook_hosts?.some((host) => host.toLowerCase() === url.host))
    return { url, secret };
  throw new IsoglotError(
    "forbidden",
    `Webhooks to ${url.host} are not allowed. The operator sets service.webhook_hosts and service.webhook_secret.`,
  );
}

/** Posts an event, signed as the Standard Webhooks specification says. Throws unless it is accepted. */
export async function sendWebhook(
  settings: Settings,
  address: string,
  id: string,
  event: unknown,
): Promise<void> {
  const { url, secret } = checkWebhook(settings, address);
  const key = secret.startsWith("whsec_") ? Buffer.from(secret.slice("whsec_".length), "base64") : secret;
  const [body, timestamp] = [JSON.stringify(event), String(Math.floor(Date.now() / 1000))];
  const signature = createHmac("sha256", key).update(`${id}.${timestamp}.${body}`).digest("base64");
  const response = await httpFetch(url, {
    method: "POST",
    body,
    headers: {
      "content-type": "application/json",
      "webhook-id": id,
      "webhook-timestamp": timestamp,
      "webhook-signature": `v1,${signature}`,
    },
    // A redirect could lead to a host that is not allowed.
    redirect: "manual",
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  await response.body?.cancel();
  if (!response.ok)
    throw new IsoglotError("unavailable", `${url.host} answered a webhook with ${response.status}.`);
}
