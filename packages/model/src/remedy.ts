/** One thing that would help. Each front end words it: the terminal as a flag, the web page as a control. */
export type Fix =
  /** Give this setting, by its dotted key; `value` where only one value helps. */
  | { kind: "set"; setting: string; value?: string | boolean }
  | { kind: "unset"; setting: string }
  /** Choose another place for the output. */
  | { kind: "output" }
  /** Bring back what this backup run holds. */
  | { kind: "restore"; run: string }
  /** Only someone at the machine that runs Isoglot can help: with a key, a pack or a program. */
  | { kind: "operator" };

export interface Remedy {
  /** What happened, in words that name no flag, command, variable, API field or inline tag. */
  cause: string;
  /** Alternatives, the best first. */
  fixes: Fix[];
}

/** What an error or a warning says: `message` to the terminal and to programs, `remedy` to any front end. */
export interface Advice {
  message: string;
  remedy?: Remedy;
}

/** A cause, then its cure as the command line would have it. `fixes` say the same as data. */
export function advise(cause: string, cure: string, ...fixes: Fix[]): Required<Advice> {
  return { message: `${cause} ${cure}`, remedy: { cause, fixes } };
}

/** The advice alone, as plain data, with any words put before it, such as a file's name. */
export function adviceOf({ message, remedy }: Advice, opening = ""): Advice {
  return {
    message: opening + message,
    ...(remedy && { remedy: { ...remedy, cause: opening + remedy.cause } }),
  };
}
