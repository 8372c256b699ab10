import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { type Job, readJob, readOutputs, readOwnJob, UNFINISHED, viewOf } from "@isoglot/queue/jobs";
import type { Redis } from "ioredis";
import { type Routes, signalOf } from "../api.js";
import { IdParams } from "../schemas.js";

const POLL_MS = 150;
/** Proxies close a connection that says nothing. */
const KEEP_ALIVE_MS = 15_000;

/** Each event holds the whole job, so a client that reconnects has missed nothing. */
async function* eventsOf(redis: Redis, first: Job, signal: AbortSignal): AsyncGenerator<string> {
  const { id } = first.spec;
  let [told, toldAt] = ["", Date.now()];
  for (let job: Job | undefined = first; job; job = await readJob(redis, id)) {
    const state = `${job.changes} ${job.waiting?.reason} ${job.spent?.requests}`;
    if (state !== told) {
      yield `id: ${job.changes}\ndata: ${JSON.stringify(viewOf(job, await readOutputs(redis, id)))}\n\n`;
      if (!UNFINISHED.includes(job.status)) return;
      [told, toldAt] = [state, Date.now()];
    } else if (Date.now() - toldAt > KEEP_ALIVE_MS) {
      yield ":\n\n";
      toldAt = Date.now();
    }
    // A job of many files is told less often, since each telling is longer.
    await sleep(POLL_MS + job.settled / 2, undefined, { signal });
  }
}

export const eventRoutes: Routes = (api, { redis }) => {
  const closing = new AbortController();
  api.addHook("preClose", async () => closing.abort());
  const summary = "Server-sent events: the job's status at each change, until it ends";

  api.get(
    "/v1/jobs/:id/events",
    { schema: { tags: ["jobs"], summary, params: IdParams, produces: ["text/event-stream"] } },
    async ({ owner, params }, reply) => {
      const job = await readOwnJob(redis, owner, params.id);
      const signal = AbortSignal.any([signalOf(reply), closing.signal]);
      async function* untilInterrupted() {
        try {
          yield* eventsOf(redis, job, signal);
        } catch {
          // The stream just ends; a client that has not seen the job end connects again.
        }
      }
      return reply
        .type("text/event-stream")
        .header("x-accel-buffering", "no")
        .send(Readable.from(untilInterrupted()));
    },
  );
};
