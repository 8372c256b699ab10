import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fastifyStatic from "@fastify/static";
import type { Api } from "../api.js";

/** Where the built page lies in the installed package, and in a checkout. */
const PLACES = ["../../web", "../../../web/dist"];

/** The page loads nothing from elsewhere and runs no inline script. Previews are blobs that it makes itself. */
const POLICY = [
  "default-src 'self'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' blob: data:",
  "media-src blob:",
  "font-src 'self' data:",
  "form-action 'none'",
  "object-src 'none'",
  "base-uri 'none'",
  "frame-ancestors 'none'",
].join("; ");

/** The page itself needs no key: it asks its user for one. */
export async function servePage(api: Api): Promise<void> {
  const folders = PLACES.map((place) => fileURLToPath(new URL(place, import.meta.url)));
  const root = folders.find((folder) => existsSync(join(folder, "index.html")));
  if (!root) return;
  await api.register(async (scope) => {
    scope.addHook("onRoute", (route) => {
      route.config = { ...route.config, open: true };
    });
    scope.addHook("onSend", async ({ url }, reply) => {
      // The name of an asset holds a digest of its content.
      const isLasting = url.startsWith("/assets/") && reply.statusCode === 200;
      reply.header("cache-control", isLasting ? "public, max-age=31536000, immutable" : "no-cache");
      reply.header("content-security-policy", POLICY);
    });
    await scope.register(fastifyStatic, { root, decorateReply: false });
  });
}
