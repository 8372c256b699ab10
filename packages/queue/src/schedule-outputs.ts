// Two schedules never write one file: each run would undo the other's.
import { stat } from "node:fs/promises";
import { dirname } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { advise, IsoglotError, mergeSettings, type Settings } from "@isoglot/model";
import { isInside } from "@isoglot/platform/files";
import { choosePattern, fillPattern, planRun, resolveWithin } from "@isoglot/project/files";
import type { Schedule } from "./schedules.js";

/** Stands for whatever is put in a folder later. */
const FUTURE_FILE = "any file.txt";

/** Where a schedule writes, with links resolved. */
interface Territory {
  base: string;
  /** Where a new file in its folder would go. */
  future: string[];
  present(): Promise<string[]>;
}

async function territoryOf(defaults: Settings, { order }: Schedule): Promise<Territory | undefined> {
  const stats = order.folder && (await stat(order.folder.path).catch(() => undefined));
  if (!order.folder || !stats) return undefined;
  const { path, out, overwrite } = order.folder;
  const settings = mergeSettings(defaults, order.settings);
  const tree = stats.isDirectory();
  const root = tree ? path : dirname(path);
  const shape = {
    root,
    tree,
    outIsFolder: false,
    severalTargets: order.to.length > 1,
    suffix: settings.suffix,
  };
  const pattern = choosePattern({ ...shape, out: overwrite && tree ? path : out });
  const base = (await resolveWithin(settings.service.roots ?? [], pattern.base)) ?? pattern.base;
  const resolved = (output: string) =>
    isInside(pattern.base, output) ? base + output.slice(pattern.base.length) : output;
  return {
    base,
    future: tree ? order.to.map((to) => resolved(fillPattern(pattern, FUTURE_FILE, to))) : [],
    async present() {
      // A schedule that cannot be planned writes nothing, and its own run says why.
      const request = { inputs: [path], targets: order.to, out, overwrite, settings, readOnly: true };
      const plan = await planRun(request).catch(() => undefined);
      return plan?.files.flatMap(({ outputs }) => outputs.map((output) => resolved(output.path))) ?? [];
    },
  };
}

function firstInBoth(some: readonly string[], others: readonly string[]): string | undefined {
  const known = new Set(some);
  return others.find((path) => known.has(path));
}

/**
 * Throws where one of the others writes a file that this schedule would. A schedule that is being saved is also
 * judged by the files to come. One that runs may have an exact twin, since earlier releases allowed that.
 */
export async function refuseSharedOutputs(
  settings: Settings,
  schedule: Schedule,
  others: readonly Schedule[],
  when: "saving" | "running",
): Promise<void> {
  const own = others.length > 0 ? await territoryOf(settings, schedule) : undefined;
  if (!own) return;
  let present: string[] | undefined;
  for (const other of others) {
    const isTwin =
      isDeepStrictEqual(other.order, schedule.order) && !other.hasAttachments && !schedule.hasAttachments;
    if (isTwin && when === "running") continue;
    const theirs = await territoryOf(settings, other);
    if (!theirs || !(isInside(own.base, theirs.base) || isInside(theirs.base, own.base))) continue;
    const future = when === "saving" ? firstInBoth(own.future, theirs.future) : undefined;
    if (!future) present ??= await own.present();
    const shared = future ? dirname(future) : firstInBoth(present ?? [], await theirs.present());
    if (!shared) continue;
    const which =
      other.owner === schedule.owner ? `The schedule "${other.name ?? other.id}"` : "Another key's schedule";
    const cure =
      "Give this one another out, such as one with {locale}, or name both languages in one schedule.";
    throw new IsoglotError(
      "conflict",
      advise(`${which} writes to ${shared} already.`, cure, { kind: "output" }),
    );
  }
}
