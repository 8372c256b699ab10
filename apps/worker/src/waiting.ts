// Finds out whether a provider or the disk is what stops the work, holds the queue while it is, and lets it go on.
import { describeLanguage, messageOf, toIsoglotError } from "@isoglot/model";
import {
  type EngineTest,
  endWait,
  isDiskFull,
  nameOfWait,
  readWaits,
  type Service,
  saveWait,
  type Task,
  type Wait,
  withOrderSession,
} from "@isoglot/queue";
import { readJob } from "@isoglot/queue/jobs";
import { KEYS } from "@isoglot/queue/redis";
import type { Job as QueuedJob } from "bullmq";
import { REASONS, Setback } from "./setback.js";
import { Outage } from "./task-context.js";

const WATCH_EVERY_MS = 1000;
/** A cause is tested again after a tenth of the time that it has lasted, within these bounds. */
const TEST_EVERY_MS = { least: 1000, most: 15_000 };
/** Tasks are woken when the wait ends. This is for a worker that dies just before it wakes them. */
const LONGEST_SLEEP_MS = 300_000;
const AFTER_SETBACK_MS = 1000;

const TEST_SENTENCE = { id: "0", text: "The train leaves at noon." };
/** One request, which nothing but the provider can answer. */
const TEST_SETTINGS = { memory: false, retries: 0, throttle_wait: 0, review: "none", detect_terms: false };

type Cause = Pick<Wait, "reason" | "message">;

async function testEngine(
  service: Service,
  { model, to: wanted, owner }: EngineTest,
): Promise<Cause | undefined> {
  const to = describeLanguage(wanted).base === "en" ? "de" : wanted;
  const order = { to: [to], model, settings: TEST_SETTINGS };
  try {
    await withOrderSession(service, { order, owner, stopOnOutage: true }, async (session) =>
      (await session.translator()).translate([TEST_SENTENCE], { from: "en", to }),
    );
    return undefined;
  } catch (thrown) {
    // Any other failure is one that waiting does not mend, and each job reports it for itself.
    const { code, message, remedy } = toIsoglotError(thrown);
    const reason = REASONS[code];
    return reason && { reason, message: remedy?.cause ?? message };
  }
}

function testStorage({ store }: Service): Promise<Cause | undefined> {
  return store.checkRoom().then(
    () => undefined,
    (error: unknown) => ({ reason: "disk-full", message: messageOf(error) }),
  );
}

export interface Waits {
  /** Sets a task aside if what it threw is a reason to wait, and tells whether it did. */
  setAside(queued: QueuedJob<Task>, token: string | undefined, thrown: unknown): Promise<boolean>;
  stop(): void;
}

export function watchWaits(service: Service): Waits {
  const { redis, queues, log } = service;
  const testing = new Map<string, Promise<boolean>>();

  async function runTest(engine: EngineTest | undefined): Promise<boolean> {
    const cause = await (engine ? testEngine(service, engine) : testStorage(service));
    const known = (await readWaits(redis)).get(nameOfWait(engine));
    if (cause) {
      if (known?.reason !== cause.reason)
        log.warn({ reason: cause.reason, model: engine?.model }, "The queue waits");
      await saveWait(redis, { ...cause, engine, since: known?.since ?? new Date().toISOString() });
    } else if (known) {
      await endWait(redis, known);
      log.info({ reason: known.reason, model: engine?.model }, "The queue goes on");
      await queues.wake();
    }
    return cause !== undefined;
  }

  /** Tells whether the queue must wait. Tasks that fail together share one test. */
  function test(engine: EngineTest | undefined): Promise<boolean> {
    const name = nameOfWait(engine);
    const result = testing.get(name) ?? runTest(engine).finally(() => testing.delete(name));
    testing.set(name, result);
    return result;
  }

  async function testWhatIsDue(): Promise<void> {
    const tests = [...(await readWaits(redis))].map(async ([name, { engine, since }]) => {
      const { least, most } = TEST_EVERY_MS;
      const pause = Math.round(Math.min(Math.max((Date.now() - Date.parse(since)) / 10, least), most));
      // One worker tests for all. With the disk full Redis may refuse even this, and then nothing can go on anyway.
      if (!testing.has(name) && (await redis.set(KEYS.probe(name), 1, "PX", pause, "NX"))) await test(engine);
    });
    await Promise.all(tests);
  }

  const timer = setInterval(() => {
    if (redis.status !== "ready") return;
    testWhatIsDue().catch((error: unknown) =>
      log.debug({ cause: messageOf(error) }, "A wait was not tested"),
    );
  }, WATCH_EVERY_MS);

  return {
    stop: () => clearInterval(timer),
    async setAside(queued, token, thrown) {
      const task = queued.data;
      if (task.kind !== "file" && task.kind !== "share" && task.kind !== "survey") return false;
      const isWaiting = async () => (await readJob(redis, task.id))?.waiting !== undefined;
      if (thrown instanceof Outage) {
        if (!isDiskFull(thrown) || !(await test(undefined))) return false;
      } else if (!(thrown instanceof Setback)) return false;
      else if (thrown.engine && !(await isWaiting()) && !(await test(thrown.engine))) {
        await queued.updateData({ ...task, setbacks: (task.setbacks ?? 0) + 1 });
        await queued.moveToDelayed(Date.now() + AFTER_SETBACK_MS, token);
        return true;
      }
      await queued.moveToDelayed(Date.now() + LONGEST_SLEEP_MS, token);
      // The wait may have ended, and the others been woken, while this one was on its way.
      if (!(await isWaiting())) await queued.promote().catch(() => undefined);
      return true;
    },
  };
}
