import type { ErrorCode } from "@isoglot/model";
import type { EngineTest } from "@isoglot/queue";
import { type Failure, orderInForce, type Waiting } from "@isoglot/queue/jobs";
import type { RunningJob } from "./running-job.js";
import { failureOf } from "./task-context.js";

/** A task that a provider fails this often, while it answers others, has a text at fault. Its failure then stands. */
export const MOST_SETBACKS = 3;

export const REASONS: Partial<Record<ErrorCode, Waiting["reason"]>> = {
  unavailable: "provider-down",
  "provider-credit": "provider-credit",
  "provider-auth": "provider-auth",
};

/** A task cannot go on for now, through no fault of its files. It is set aside, and uses up none of its attempts. */
export class Setback extends Error {
  /** The engine that failed it. Absent where its job was waiting already. */
  readonly engine?: EngineTest;

  constructor(engine?: EngineTest) {
    super("The task has to wait.");
    this.engine = engine;
  }
}

/** As `failureOf`, for work that calls a provider. */
export function failureOrSetback(running: RunningJob, thrown: unknown, file?: number): Failure {
  if (thrown instanceof Setback) throw thrown;
  const failure = failureOf(thrown, running.signal);
  if (!running.waitsForProvider || !REASONS[failure.code]) return failure;
  const { owner, to } = running.job.spec;
  throw new Setback({ model: orderInForce(running.job, file).model, to: to[0] ?? "", owner });
}
