import { IsoglotError } from "@isoglot/model";
import { KEYS } from "@isoglot/queue/redis";
import type { ZodTypeProvider } from "fastify-type-provider-zod";
import type { Routes } from "../../api.js";
import { type ErrorStyle, errorHandler } from "../../errors.js";
import { documentRoutes } from "./documents.js";
import { glossaryRoutes } from "./glossaries.js";
import { languageRoutes } from "./languages.js";
import { textRoutes } from "./text.js";

/** What DeepL reports for an account with no limit. */
const NO_LIMIT = 1_000_000_000_000;

/** Its clients try a 5xx again and do not know 422, so whatever would fail a second time is a 400. */
const DEEPL_ERRORS: ErrorStyle = {
  body: ({ message }) => ({ message }),
  statuses: {
    unauthorized: 403,
    "provider-credit": 456,
    "budget-reached": 456,
    "provider-failed": 400,
    "unsupported-format": 400,
    conflict: 400,
    "disk-full": 503,
  },
  otherwise: 400,
};

export const deeplRoutes: Routes = (api, service) => {
  api.setErrorHandler(errorHandler(DEEPL_ERRORS));
  for (const routes of [textRoutes, documentRoutes, glossaryRoutes, languageRoutes])
    api.register(async (scope) => routes(scope.withTypeProvider<ZodTypeProvider>(), service));

  api.route({
    method: ["GET", "POST"],
    url: "/v2/usage",
    schema: { tags: ["DeepL"] },
    handler: async ({ owner }) => ({
      character_count: Number(await service.redis.get(KEYS.characters(owner))),
      character_limit: NO_LIMIT,
    }),
  });

  for (const version of ["v2", "v3"]) {
    api.all(`/${version}/*`, { schema: { hide: true } }, async () => {
      throw new IsoglotError("not-found", "This service does not answer that part of DeepL's API.");
    });
  }
};
