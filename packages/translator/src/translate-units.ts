import { addUsage, noUsage, type Usage } from "@isoglot/model";
import { REPEATED } from "./answers/repeats.js";
import type { MemoryEntry } from "./contract.js";
import { type Job, toDraft, toEntry, toTranslation, type Unit } from "./job.js";
import { reviewedKey } from "./memory/keys.js";
import type { Memory } from "./memory/memory.js";
import { ifSuited, needsReview, type Recalled } from "./memory/recall.js";
import { obtainDraft, reviewDraft } from "./obtain.js";
import { badAnswer, type Fault, type Question } from "./scheduling/question.js";
import { perAccount, untilAborted, usageOf } from "./scheduling/retry.js";
import { planBatches, schedulerOf } from "./scheduling/scheduler.js";
import { type Caller, SharedWork } from "./shared-work.js";
import type { Tally } from "./tally.js";

const LEAST_WINDOW = 250;
const MOST_WINDOW = 10_000;
/** How often a segment is sent anew after its answer was taken back, counting the first time. */
const MOST_ROUNDS = 2;

const sharedWorkOf = perAccount(() => new SharedWork<MemoryEntry | Fault>());

/** A unit that needs the provider. With a `draft`, only its review does. */
export type Outstanding = Omit<Recalled, "entry">;

function questionOf(
  { run: { channel } }: Job,
  { segment, source, previous, terms, briefTerms, earlier }: Unit,
  usage: Usage,
  isWanted: () => boolean,
): Question {
  return {
    segment,
    source,
    previous,
    terms,
    briefTerms,
    earlier,
    mostInBatch: Infinity,
    usage,
    channel,
    isWanted,
  };
}

export function deliver(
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

/** Counts what `translateUnits` would spend if every answer were good, and every critique found nothing. */
export async function estimateUnits(
  job: Job,
  outstanding: Outstanding[],
  counted: Set<string>,
  tally: Tally,
): Promise<void> {
  const fresh = outstanding.filter(({ unit }) => !counted.has(unit.key));
  const question = ({ unit }: Outstanding) => questionOf(job, unit, noUsage(), () => true);
  const reviewed = fresh.filter(({ draft }) => draft || job.steering.review === "all").map(question);
  const batches = [
    ...planBatches(job.lanes.translate, fresh.filter(({ draft }) => !draft).map(question)),
    ...planBatches(
      job.lanes.critique,
      reviewed.map((asked) => ({ ...asked, remark: asked.source.text })),
    ),
  ];
  for (const { unit } of outstanding) {
    counted.add(unit.key);
    for (const segment of unit.segments) tally.add(segment, "translated");
  }
  for (const { estimate } of batches) addUsage(tally.usage, await usageOf(job.run.channel, estimate));
}

async function translateUnit(
  job: Job,
  { unit, draft }: Outstanding,
  caller: Caller,
  memory: Memory,
): Promise<MemoryEntry | Fault> {
  const { examiner, policy, run } = job;
  const once = async (key: string, obtain: (question: Question) => ReturnType<typeof obtainDraft>) => {
    const result =
      ifSuited(job, memory.findRecent(key)) ??
      (await sharedWorkOf(run.engine.account).join(key + policy, caller, async (usage, isWanted) => {
        const obtained = await obtain(questionOf(job, unit, usage, isWanted));
        return "fault" in obtained ? obtained : toEntry(job, key, unit, obtained);
      }));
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

/** Gives the entries that were written. */
export async function translateUnits(
  job: Job,
  outstanding: Outstanding[],
  memory: Memory,
  tally: Tally,
  signal?: AbortSignal,
): Promise<MemoryEntry[]> {
  const caller: Caller = { isWaiting: true, usage: tally.usage };
  const accepted = new Map<Unit, MemoryEntry>();

  async function workThrough(items: Outstanding[]): Promise<void> {
    const queue = items.values();
    const work = async () => {
      for (const item of queue) {
        const result = await translateUnit(job, item, caller, memory);
        if (!caller.isWaiting) return;
        if ("fault" in result) for (const segment of item.unit.segments) tally.fail(segment, result);
        else {
          deliver(job, tally, item.unit, result, "provider");
          if (job.repeats) accepted.set(item.unit, result);
        }
        tally.reportProgress();
      }
    };
    await Promise.all(Array.from({ length: Math.min(items.length, windowOf(job)) }, work));
  }

  /** An answer looks sound until it comes again for a different text. */
  async function takeBackRepeats(): Promise<Outstanding[]> {
    const again: Outstanding[] = [];
    for (const [unit, entry] of job.repeats?.hasAny ? accepted : []) {
      if (!(await job.repeats?.isSpoilt(toDraft(unit, entry).text))) continue;
      for (const key of new Set([unit.key, entry.key])) memory.withdraw({ ...entry, key });
      for (const segment of unit.segments) tally.takeBack(segment);
      accepted.delete(unit);
      again.push({ unit });
    }
    return again;
  }

  try {
    for (let items = outstanding, round = 0; items.length > 0; round++) {
      if (round < MOST_ROUNDS) await untilAborted(workThrough(items), signal);
      else
        for (const segment of items.flatMap(({ unit }) => unit.segments))
          tally.fail(segment, badAnswer(REPEATED));
      items = await takeBackRepeats();
    }
    return [...accepted.values()];
  } catch (error) {
    caller.isWaiting = false;
    schedulerOf(job.run.engine.account).dropUnwanted();
    throw error;
  } finally {
    await memory.written();
  }
}
