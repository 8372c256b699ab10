import { isSameLanguage, type Usage } from "@isoglot/model";
import type { MemoryEntry } from "./contract.js";
import { type Job, toDraft, toEntry, toTranslation, type Unit } from "./job.js";
import { keyInLanguage, reviewedKey } from "./memory/keys.js";
import type { Memory } from "./memory/memory.js";
import { isFlagged, obtainDraft, reviewDraft } from "./obtain.js";
import { addUsage, type Fault, noUsage, type Question } from "./scheduling/question.js";
import { perAccount, untilAborted } from "./scheduling/retry.js";
import { planBatches, schedulerOf } from "./scheduling/scheduler.js";
import { type Caller, SharedWork } from "./shared-work.js";
import type { Tally } from "./tally.js";

const LEAST_WINDOW = 250;
const MOST_WINDOW = 10_000;

const sharedWorkOf = perAccount(() => new SharedWork<MemoryEntry | Fault>());

/** A unit that needs the provider. With a `draft`, only its review does. */
export interface Outstanding {
  unit: Unit;
  draft?: MemoryEntry;
}

function needsReview({ steering: { review } }: Job, unit: Unit, draft: MemoryEntry): boolean {
  return review === "all" || (review === "flagged" && isFlagged(toDraft(unit, draft)));
}

function questionOf(
  { segment, source, previous, terms }: Unit,
  usage: Usage,
  isWanted: () => boolean,
): Question {
  return { segment, source, previous, terms, mostInBatch: Infinity, usage, isWanted };
}

function deliver(
  job: Job,
  tally: Tally,
  unit: Unit,
  entry: MemoryEntry,
  origin: "provider" | "memory",
): void {
  const translation = toTranslation(job.steering, entry, origin);
  const how = origin === "memory" ? "remembered" : "translated";
  for (const segment of unit.segments) tally.add(segment, how, translation, entry.warnings);
}

/** An answer for which the model guessed the source language serves until the user names one. */
function ifSuited({ from, run }: Job, entry: MemoryEntry | undefined): MemoryEntry | undefined {
  if (!entry || !from) return entry;
  const isNamed = (run.settings.from?.toLowerCase() ?? "auto") !== "auto";
  return (entry.from ? isSameLanguage(entry.from, from) : !isNamed) ? entry : undefined;
}

/** Delivers what the memory holds, and gives the rest. */
export async function recall(job: Job, units: Unit[], memory: Memory, tally: Tally): Promise<Outstanding[]> {
  const stored = await memory.findStored(units.map(({ key }) => key));
  const further: string[] = [];
  for (const unit of units) {
    const holder = stored.get(unit.key) ?? memory.findRecent(unit.key);
    if (holder && !ifSuited(job, holder)) {
      unit.key = keyInLanguage(unit.key, job.from);
      further.push(unit.key);
    }
    if (job.steering.review !== "none") further.push(reviewedKey(unit.key));
  }
  const more = further.length > 0 ? await memory.findStored(further) : undefined;
  const find = (key: string) => ifSuited(job, stored.get(key) ?? more?.get(key) ?? memory.findRecent(key));
  return units.flatMap((unit) => {
    const draft = find(unit.key);
    const entry = draft && needsReview(job, unit, draft) ? find(reviewedKey(unit.key)) : draft;
    if (!entry) return [{ unit, draft }];
    deliver(job, tally, unit, entry, "memory");
    return [];
  });
}

/** Counts what `translateUnits` would spend if every answer were good, and every critique found nothing. */
export function estimateUnits(
  job: Job,
  outstanding: Outstanding[],
  counted: Set<string>,
  tally: Tally,
): void {
  const fresh = outstanding.filter(({ unit }) => !counted.has(unit.key));
  const question = ({ unit }: Outstanding) => questionOf(unit, noUsage(), () => true);
  const reviewed = fresh.filter(({ draft }) => draft || job.steering.review === "all").map(question);
  const batches = [
    ...planBatches(job.lanes.translate, fresh.filter(({ draft }) => !draft).map(question)),
    ...planBatches(
      job.lanes.critique,
      reviewed.map((asked) => ({ ...asked, remark: asked.source.text })),
    ),
  ];
  for (const { estimate } of batches) addUsage(tally.usage, { requests: 1, ...estimate });
  for (const { unit } of outstanding) {
    counted.add(unit.key);
    for (const segment of unit.segments) tally.add(segment, "translated");
  }
}

async function translateUnit(
  job: Job,
  { unit, draft }: Outstanding,
  caller: Caller,
  memory: Memory,
): Promise<MemoryEntry | Fault> {
  const { examiner, lanes, run } = job;
  const once = async (key: string, obtain: (question: Question) => ReturnType<typeof obtainDraft>) => {
    const result =
      ifSuited(job, memory.findRecent(key)) ??
      (await sharedWorkOf(run.engine.account).join(
        key + lanes.translate.key,
        caller,
        async (usage, isWanted) => {
          const obtained = await obtain(questionOf(unit, usage, isWanted));
          return "fault" in obtained ? obtained : toEntry(job, key, unit, obtained);
        },
      ));
    if (!("fault" in result)) memory.keep(result);
    return result;
  };

  const first = draft ?? (await once(unit.key, (question) => obtainDraft(examiner, question)));
  if ("fault" in first || !needsReview(job, unit, first)) return first;
  const reviewed = await once(reviewedKey(unit.key), (question) =>
    reviewDraft(examiner, question, toDraft(unit, first)),
  );
  if (!("fault" in reviewed) || reviewed.fault === "budget") return reviewed;
  const message = `The first translation was kept, since its review failed: ${reviewed.reason.replace(/\.$/, "")}.`;
  return { ...first, warnings: [...(first.warnings ?? []), { code: "option-ignored", message }] };
}

/** How many units are under way at once: enough to fill every request, and no more, since each holds memory. */
function windowOf({ lanes: { translate: lane } }: Job): number {
  return Math.max(LEAST_WINDOW, Math.min(lane.batchSize * lane.channel.concurrency, MOST_WINDOW));
}

export async function translateUnits(
  job: Job,
  outstanding: Outstanding[],
  memory: Memory,
  tally: Tally,
  signal?: AbortSignal,
): Promise<void> {
  const caller: Caller = { isWaiting: true, usage: tally.usage };
  const queue = outstanding.values();
  const work = async () => {
    for (const item of queue) {
      const result = await translateUnit(job, item, caller, memory);
      if (!caller.isWaiting) return;
      if ("fault" in result) for (const segment of item.unit.segments) tally.fail(segment, result);
      else deliver(job, tally, item.unit, result, "provider");
      tally.reportProgress();
    }
  };
  const all = Array.from({ length: Math.min(outstanding.length, windowOf(job)) }, work);
  try {
    await untilAborted(Promise.all(all), signal);
  } catch (error) {
    caller.isWaiting = false;
    schedulerOf(job.run.engine.account).dropUnwanted();
    throw error;
  } finally {
    await memory.written();
  }
}
