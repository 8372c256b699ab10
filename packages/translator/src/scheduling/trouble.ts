import { IsoglotError } from "@isoglot/model";
import { ProviderFailure } from "@isoglot/providers";

/** An `outage` or a `throttle` passes by itself. Spent `credit` and a bad `key` need a person. */
export interface Trouble {
  kind: "outage" | "throttle" | "credit" | "key";
  /** How long the provider asked to be left alone. */
  waitMs?: number;
}

export const mayPass = ({ kind }: ProviderFailure) => kind === "rate-limit" || kind === "transient";

/** What is wrong with the provider, where an error is its doing and not that of a file or a request. */
export function troubleOf(error: unknown): Trouble | undefined {
  if (error instanceof ProviderFailure && mayPass(error))
    return { kind: error.kind === "rate-limit" ? "throttle" : "outage", waitMs: error.waitMs };
  if (!(error instanceof IsoglotError)) return undefined;
  if (error.code === "provider-credit") return { kind: "credit" };
  return error.code === "provider-auth" ? { kind: "key" } : troubleOf(error.cause);
}
