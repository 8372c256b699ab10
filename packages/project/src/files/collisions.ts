import { basename, dirname, join } from "node:path";
import { advise, IsoglotError } from "@isoglot/model";
import { destinationOf, isLink } from "@isoglot/platform/disk";
import type { PlannedFile } from "./plan.js";

export const ownInput = (input: string) =>
  new IsoglotError(
    "usage",
    advise(`The output would replace ${input}.`, "Use --overwrite, which keeps a backup.", {
      kind: "output",
    }),
  );

/** `destinationOf`, which looks at each folder of a large tree only once. */
function placeFinder(): (path: string) => string {
  const folders = new Map<string, string>();
  return (path) => {
    if (isLink(path)) return destinationOf(path);
    const folder = folders.get(dirname(path)) ?? destinationOf(dirname(path));
    folders.set(dirname(path), folder);
    return join(folder, basename(path));
  };
}

/** Refuses a plan in which two outputs, or an output and a source, are one file, by any path or link. */
export function refuseCollisions(files: readonly PlannedFile[]): void {
  const placeOf = placeFinder();
  const inputs = new Map(files.map(({ input }) => [placeOf(input), input]));
  const writers = new Map<string, { input: string; to: string }>();
  for (const { input, outputs } of files) {
    for (const { path, to } of outputs) {
      const place = placeOf(path);
      const [other, source] = [writers.get(place), path === input ? undefined : inputs.get(place)];
      if (source === input) throw ownInput(input);
      if (source) throw new IsoglotError("usage", `${source} is both an input and the output of ${input}.`);
      // A string catalogue is filled in each language in turn.
      if (path === input && other?.input === input) continue;
      if (other?.input === input)
        throw new IsoglotError(
          "usage",
          `${input} would be written to ${place} in both ${other.to} and ${to}.`,
        );
      if (other)
        throw new IsoglotError(
          "usage",
          advise(
            `${other.input} and ${input} would both be written to ${path}.`,
            "Put {dir} and {name} in --out.",
            { kind: "output" },
          ),
        );
      writers.set(place, { input, to });
    }
  }
}
