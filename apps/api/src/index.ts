import type { AddressInfo } from "node:net";
import formBody from "@fastify/formbody";
import multipart from "@fastify/multipart";
import swagger from "@fastify/swagger";
import swaggerUi from "@fastify/swagger-ui";
import { IsoglotError, messageOf, type Settings } from "@isoglot/model";
import { systemCode } from "@isoglot/platform/files";
import { readVersion } from "@isoglot/platform/version";
import { openService, type Service } from "@isoglot/queue";
import { type FastifyBaseLogger, fastify, LogController } from "fastify";
import {
  jsonSchemaTransform,
  serializerCompiler,
  validatorCompiler,
  type ZodTypeProvider,
} from "fastify-type-provider-zod";
import { checkExposure, guardAccess } from "./access.js";
import { deeplRoutes } from "./adapters/deepl/index.js";
import { simpleRoutes } from "./adapters/simple.js";
import type { Api, Routes } from "./api.js";
import { errorHandler, OWN_ERRORS } from "./errors.js";
import { keepAnnouncing, letAdminsStandIn } from "./owners.js";
import { accountRoutes } from "./routes/account.js";
import { boxRoutes } from "./routes/boxes.js";
import { catalogueRoutes } from "./routes/catalogue.js";
import { downloadRoutes } from "./routes/downloads.js";
import { editRoutes } from "./routes/edits.js";
import { eventRoutes } from "./routes/events.js";
import { historyRoutes } from "./routes/history.js";
import { jobRoutes } from "./routes/jobs.js";
import { observeRequests, operationRoutes } from "./routes/operations.js";
import { servePage } from "./routes/page.js";
import { previewRoutes } from "./routes/preview.js";
import { rehearsalRoutes } from "./routes/rehearse.js";
import { retryRoutes } from "./routes/retry.js";
import { scheduleRoutes } from "./routes/schedules.js";
import { segmentRoutes } from "./routes/segments.js";
import { submitRoutes } from "./routes/submit.js";
import { textRoutes } from "./routes/text.js";
import { JSON_BODY_BYTES } from "./schemas.js";

const ROUTES: readonly Routes[] = [
  submitRoutes,
  jobRoutes,
  retryRoutes,
  accountRoutes,
  eventRoutes,
  downloadRoutes,
  previewRoutes,
  segmentRoutes,
  editRoutes,
  boxRoutes,
  rehearsalRoutes,
  scheduleRoutes,
  textRoutes,
  historyRoutes,
  catalogueRoutes,
  simpleRoutes,
  deeplRoutes,
];

/** For a whole upload to arrive. */
const REQUEST_TIMEOUT_MS = 3_600_000;

export interface RunningApi {
  url: string;
  /** Takes no more requests, and answers those it has. */
  stop(): Promise<void>;
}

async function describeApi(api: Api): Promise<void> {
  await api.register(swagger, {
    transform: jsonSchemaTransform,
    openapi: {
      openapi: "3.1.0",
      info: { title: "Isoglot", version: readVersion() },
      components: { securitySchemes: { key: { type: "http", scheme: "bearer" } } },
      security: [{ key: [] }, {}],
    },
  });
  await api.register(swaggerUi, { routePrefix: "/docs", theme: { title: "Isoglot API" } });
  api.get("/openapi.json", { config: { open: true }, schema: { hide: true } }, async () => api.swagger());
}

async function buildApi(service: Service): Promise<Api> {
  const api = fastify({
    loggerInstance: service.log as FastifyBaseLogger,
    // Its own lines hold URLs, and a URL can hold a user's text.
    logController: new LogController({ disableRequestLogging: true }),
    routerOptions: { ignoreTrailingSlash: true },
    bodyLimit: JSON_BODY_BYTES,
    requestTimeout: REQUEST_TIMEOUT_MS,
  }).withTypeProvider<ZodTypeProvider>();
  api.setValidatorCompiler(validatorCompiler).setSerializerCompiler(serializerCompiler);
  api.setErrorHandler(errorHandler(OWN_ERRORS)).setNotFoundHandler(async () => {
    throw new IsoglotError("not-found", "There is no such route. /docs lists them.");
  });
  api.addHook("onRequest", async (_, reply) => {
    reply.headers({
      "x-content-type-options": "nosniff",
      "cache-control": "no-store",
      "referrer-policy": "no-referrer",
    });
  });
  const metrics = observeRequests(api);
  await guardAccess(api, service.settings.service);
  letAdminsStandIn(api, service);
  await api.register(multipart).register(formBody);
  await describeApi(api);
  for (const routes of [...ROUTES, operationRoutes(metrics)]) {
    await api.register(async (scope) => routes(scope.withTypeProvider<ZodTypeProvider>(), service));
  }
  await servePage(api);
  return api;
}

export async function startApi(settings: Settings): Promise<RunningApi> {
  checkExposure(settings.service);
  const { host, port } = settings.service;
  const service = await openService(settings, "impatient");
  const api = await buildApi(service);
  try {
    await api.listen({ host, port });
  } catch (cause) {
    await service.close();
    const why =
      systemCode(cause) === "EADDRINUSE"
        ? "the port is in use. Choose another with --port"
        : messageOf(cause);
    throw new IsoglotError("unavailable", `Cannot listen on ${host}:${port}: ${why}.`, { cause });
  }
  const stopAnnouncing = await keepAnnouncing(service);
  return {
    url: `http://${host.includes(":") ? `[${host}]` : host}:${(api.server.address() as AddressInfo).port}`,
    async stop() {
      stopAnnouncing();
      const overdue = setTimeout(
        () => api.server.closeAllConnections(),
        settings.service.drain_seconds * 1000,
      );
      // A connection that was busy when closing began would otherwise be kept alive.
      const idle = setInterval(() => api.server.closeIdleConnections(), 100);
      await api.close();
      clearTimeout(overdue);
      clearInterval(idle);
      await service.close();
    },
  };
}
