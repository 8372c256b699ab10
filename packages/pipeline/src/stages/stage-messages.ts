import { type ErrorData, errorData, IsoglotError, type Progress, toIsoglotError } from "@isoglot/model";
import type { ServiceCall } from "./services.js";
import type { StageRequest } from "./stages.js";

export type Outcome = { result: unknown } | ErrorData;

export type ToStage =
  { kind: "run"; request: StageRequest; seal?: boolean } | { kind: "answer"; id: number; outcome: Outcome };

export type FromStage =
  | { kind: "progress"; progress: Progress }
  | { kind: "call"; id: number; call: ServiceCall }
  | { kind: "done"; outcome: Outcome };

export function toOutcome(work: Promise<unknown>): Promise<Outcome> {
  return work.then(
    (result) => ({ result }),
    (error: unknown) => errorData(toIsoglotError(error)),
  );
}

export async function fromOutcome(outcome: Outcome): Promise<unknown> {
  if ("code" in outcome) throw new IsoglotError(outcome.code, outcome);
  return outcome.result;
}
