import type { Api } from "./api.js";

/** Many clients name a content type on every request, even on one that has no body. */
export function allowEmptyBody(api: Api): void {
  api.addHook("onRequest", async ({ raw: { headers } }) => {
    if (!Number(headers["content-length"]) && !headers["transfer-encoding"]) delete headers["content-type"];
  });
}
