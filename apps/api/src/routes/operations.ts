import type { Service } from "@isoglot/queue";
import { QUEUE_NAMES, readWaits } from "@isoglot/queue";
import { WaitingSchema } from "@isoglot/queue/jobs";
import { KEYS } from "@isoglot/queue/redis";
import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import { z } from "zod";
import type { Routes } from "../api.js";
import { ERRORS } from "../schemas.js";

const TOTALS = {
  jobs: { label: "status", help: "Jobs that have ended" },
  segments: { label: "outcome", help: "Segments by where their translation came from" },
  tokens: { label: "direction", help: "Tokens sent to and received from providers" },
};

/** What all processes share, read afresh from Redis for each scrape. */
async function sharedMetrics({ redis, queues }: Service): Promise<Registry> {
  const registers = [new Registry()] as const;
  const gauge = (name: string, help: string, labelNames: string[] = []) =>
    new Gauge({ name: `isoglot_${name}`, help, labelNames, registers: [...registers] });
  const up = gauge("redis_up", "Whether Redis answers");
  const totals = await redis.hgetall(KEYS.totals).catch(() => undefined);
  up.set(totals ? 1 : 0);
  if (!totals) return registers[0];

  for (const [metric, { label, help }] of Object.entries(TOTALS)) {
    const counter = new Counter({
      name: `isoglot_${metric}_total`,
      help,
      labelNames: [label],
      registers: [...registers],
    });
    for (const [field, value] of Object.entries(totals)) {
      if (field.startsWith(`${metric}:`))
        counter.inc({ [label]: field.slice(metric.length + 1) }, Number(value));
    }
  }
  gauge("unfinished_jobs", "Jobs queued or running").set(await redis.zcard(KEYS.unfinished));
  const tasks = gauge("queue_tasks", "Tasks by queue and state", ["queue", "state"]);
  for (const queue of QUEUE_NAMES) {
    const counts = await queues.get(queue).getJobCounts("waiting", "prioritized", "active", "delayed");
    // The same workers serve `express` and `documents`, and a task that has a turn is one that waits.
    for (const [state, count] of Object.entries(counts))
      tasks.inc(
        {
          queue: queue === "express" ? "documents" : queue,
          state: state === "prioritized" ? "waiting" : state,
        },
        count,
      );
  }
  const waits = gauge("queue_waiting", "Engines or storages that jobs wait for", ["reason"]);
  const held = [...(await readWaits(redis)).values()];
  for (const reason of WaitingSchema.shape.reason.options)
    waits.set({ reason }, held.filter((wait) => wait.reason === reason).length);
  return registers[0];
}

/** Counts and logs every request. The route stands for the URL, which may hold a user's text. */
export function observeRequests(api: Parameters<Routes>[0]): Registry {
  const own = new Registry();
  collectDefaultMetrics({ register: own });
  const durations = new Histogram({
    name: "isoglot_http_request_duration_seconds",
    help: "Time to answer a request",
    labelNames: ["method", "route", "status"],
    registers: [own],
  });
  api.addHook(
    "onResponse",
    async ({ method, routeOptions, owner, log }, { statusCode: status, elapsedTime }) => {
      const route = routeOptions.url ?? "none";
      durations.observe({ method, route, status }, elapsedTime / 1000);
      const level = method === "GET" && status < 400 ? "debug" : "info";
      log[level]({ method, route, status, owner, ms: Math.round(elapsedTime) }, "Request");
    },
  );
  return own;
}

export const operationRoutes =
  (own: Registry): Routes =>
  (api, service) => {
    const tags = ["service"];
    const response = { 200: z.object({ status: z.literal("ok") }), ...ERRORS };
    const probe = (summary: string) => ({
      config: { open: true },
      schema: { tags, summary, response, security: [] },
    });

    api.get("/health", probe("The process is alive"), async () => ({ status: "ok" as const }));

    api.get("/ready", probe("Redis and the storage answer, so jobs can be taken"), async () => {
      await Promise.all([service.redis.zcard(KEYS.unfinished), service.store.check()]);
      return { status: "ok" as const };
    });

    api.get(
      "/metrics",
      { schema: { tags, summary: "Prometheus metrics", produces: ["text/plain"] } },
      async (_, reply) =>
        reply.type(own.contentType).send(await Registry.merge([own, await sharedMetrics(service)]).metrics()),
    );
  };
