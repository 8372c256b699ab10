import { isSameLanguage, isUntranslated, stripTags } from "@isoglot/model";
import { hasOrdinaryWords } from "@isoglot/text";
import { findGarbage } from "../answers/garbage.js";
import type { MemoryEntry } from "../contract.js";
import { type Job, toDraft, type Unit } from "../job.js";
import { isFlagged } from "../obtain.js";
import { keyInLanguage, reviewedKey } from "./keys.js";
import type { Memory } from "./memory.js";

/** A unit with what the memory holds for it: its final `entry`, or a `draft` that lacks only its review. */
export interface Recalled {
  unit: Unit;
  entry?: MemoryEntry;
  draft?: MemoryEntry;
}

export function needsReview({ steering: { review } }: Job, unit: Unit, draft: MemoryEntry): boolean {
  return review === "all" || (review === "flagged" && isFlagged(toDraft(unit, draft)));
}

/** An entry from before today's hard checks must pass them now. */
export function isSound({ repeats }: Job, entry: MemoryEntry): boolean {
  if (entry.kind) return false;
  return entry.checks !== undefined || !repeats || !findGarbage(entry.source.trim(), entry.text.trim());
}

/** An answer for which the model guessed the source language serves until the user names one. */
export function ifSuited(job: Job, entry: MemoryEntry | undefined): MemoryEntry | undefined {
  if (!entry || !isSound(job, entry)) return undefined;
  if (!job.from) return entry;
  const isNamed = (job.run.settings.from?.toLowerCase() ?? "auto") !== "auto";
  return (entry.from ? isSameLanguage(entry.from, job.from) : !isNamed) ? entry : undefined;
}

async function lookUp(job: Job, units: Unit[], memory: Memory): Promise<Recalled[]> {
  const stored = await memory.findStored(
    units.flatMap(({ key, formerKey }) => (formerKey ? [key, formerKey] : key)),
  );
  const further: string[] = [];
  for (const unit of units) {
    const former = unit.formerKey && !stored.has(unit.key) ? stored.get(unit.formerKey) : undefined;
    if (former && former.checks === undefined && isSound(job, former)) unit.key = former.key;
    const holder = memory.findRecent(unit.key) ?? stored.get(unit.key);
    if (holder && isSound(job, holder) && !ifSuited(job, holder)) {
      unit.key = keyInLanguage(unit.key, job.from);
      further.push(unit.key);
    }
    if (job.steering.review !== "none") further.push(reviewedKey(unit.key));
  }
  const more = further.length > 0 ? await memory.findStored(further) : undefined;
  const find = (key: string) => ifSuited(job, memory.findRecent(key) ?? stored.get(key) ?? more?.get(key));
  return units.map((unit) => {
    const draft = find(unit.key);
    return {
      unit,
      draft,
      entry: draft && needsReview(job, unit, draft) ? find(reviewedKey(unit.key)) : draft,
    };
  });
}

/** The entries that are only seen to be garbage beside the others. */
async function findSpoilt({ repeats }: Job, recalled: Recalled[]): Promise<Set<Recalled>> {
  const spoilt = new Set<Recalled>();
  if (!repeats) return spoilt;
  const unchecked = recalled.filter(({ entry }) => entry && entry.checks === undefined);
  const answerOf = ({ entry }: Recalled) => entry?.text.trim() ?? "";
  for (const item of unchecked) repeats.add(item.unit.segment.text.trim(), answerOf(item));
  if (repeats.hasAny)
    for (const item of unchecked) if (await repeats.isSpoilt(answerOf(item))) spoilt.add(item);

  // A file that came back mostly untranslated is partial, and running it again must be able to mend that.
  const doubted = recalled.filter(({ entry }) => entry?.warnings?.some(isUntranslated));
  const isSentence = ({ unit }: Recalled) => hasOrdinaryWords(stripTags(unit.source.text, " "));
  if (
    doubted.length > 0 &&
    2 * doubted.length > recalled.filter((item) => item.entry && isSentence(item)).length
  )
    for (const item of doubted) spoilt.add(item);
  return spoilt;
}

export async function recall(
  job: Job,
  units: Unit[],
  memory: Memory,
  isDryRun: boolean,
): Promise<Recalled[]> {
  const recalled = await lookUp(job, units, memory);
  const spoilt = await findSpoilt(job, recalled);
  if (!isDryRun)
    for (const { entry, draft } of spoilt)
      for (const bad of new Set([entry, draft])) if (bad) memory.withdraw(bad);
  return spoilt.size === 0
    ? recalled
    : recalled.map((item) => (spoilt.has(item) ? { unit: item.unit } : item));
}
