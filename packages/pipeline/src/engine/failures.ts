import { adviceOf, IsoglotError, toIsoglotError, type Warning } from "@isoglot/model";

/** Failures of the run as a whole. They are no fault of one file, and every other file would meet them too. */
export function stopsRun({ code }: IsoglotError): boolean {
  return [
    "cancelled",
    "provider-auth",
    "provider-credit",
    "no-provider",
    "invalid-glossary",
    "invalid-setting",
    "unauthorized",
    "unavailable",
  ].includes(code);
}

/** Puts a file's name before the message of its failure. */
export async function naming<Result>(name: string | undefined, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (thrown) {
    const error = toIsoglotError(thrown);
    if (!name || stopsRun(error)) throw error;
    throw new IsoglotError(error.code, adviceOf(error, `${name}: `), { cause: error.cause ?? error });
  }
}

/** One inner document's failure, as a warning: the outer file goes on without it. */
export function innerFailure(thrown: unknown, { id, place }: { id: string; place?: string }): Warning {
  const error = toIsoglotError(thrown);
  if (id === "" || stopsRun(error)) throw error;
  return { code: "part-failed", ...adviceOf(error, "Left as it is: "), place };
}
