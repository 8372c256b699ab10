// Asks once more for translations that do not fit, each with its measured budget.
import { stripTags, type Translations } from "@isoglot/model";
import type { MemoryEntry, TooLong, TranslateRequest } from "./contract.js";
import { groupUnits, type Job, openJob, toDraft, toEntry, toTranslation, type Unit } from "./job.js";
import { setAsideKept } from "./kept-text.js";
import { shortenedKey } from "./memory/keys.js";
import { askAndCheck } from "./obtain.js";
import type { Question } from "./scheduling/question.js";
import { untilAborted } from "./scheduling/retry.js";
import { schedulerOf } from "./scheduling/scheduler.js";
import { steer } from "./steering/steer.js";
import { withBrief } from "./study/with-brief.js";
import { Tally } from "./tally.js";
import type { Shared } from "./translator.js";

interface Wish extends Omit<TooLong, "segment"> {
  unit: Unit;
  key: string;
}

const lengthOf = (text: string) => stripTags(text).trim().length;

/** Segments that read alike go on reading alike, so they take the least of their budgets. */
function wishesOf(units: Unit[], tooLong: readonly TooLong[]): Wish[] {
  const bySegment = new Map(tooLong.map((item) => [item.segment, item]));
  return units.map((unit) => {
    const { text, budget } = unit.segments
      .flatMap((segment) => bySegment.get(segment) ?? [])
      .reduce((tightest, item) => (item.budget < tightest.budget ? item : tightest));
    return { unit, text, budget, key: shortenedKey(unit.key, text, budget) };
  });
}

/** The entry to remember. Where the answer is no better it holds the longer text, so that no later run asks again. */
async function ask(
  job: Job,
  { unit, key, text, budget }: Wish,
  asker: Pick<Question, "usage" | "isWanted">,
): Promise<MemoryEntry | undefined> {
  const longer = toDraft(unit, { key, text, source: unit.segment.text, to: job.to });
  const question: Question = {
    ...asker,
    channel: job.run.channel,
    segment: { ...unit.segment, maxLength: budget, wantsReading: false },
    source: unit.source,
    terms: unit.terms,
    briefTerms: unit.briefTerms,
    remark: `too long to fit, so say the same more briefly, leaving out no fact: ${longer.text}`,
    mostInBatch: Infinity,
  };
  const answer = await askAndCheck(job.examiner, question, 1);
  if ("fault" in answer && answer.fault !== "bad-answer") return undefined;
  const isBetter =
    !("fault" in answer) && answer.warnings.length === 0 && lengthOf(answer.text) < lengthOf(longer.text);
  return isBetter ? toEntry(job, key, unit, answer) : { ...toEntry(job, key, unit, longer), text };
}

export async function shorten(shared: Shared, tooLong: readonly TooLong[], request: TranslateRequest) {
  const { run, owner, memory, terminology } = shared;
  const { from, to, signal } = request;
  const tally = new Tally([], request);
  const translations: Translations = {};
  const outcome = { translations, usage: tally.usage };
  const steering = await steer(run.engine, run.settings, to, terminology.hasGlossary);
  if (steering.cipher || steering.isCoded) return outcome;
  const plainJob = openJob(run, steering, owner, request);
  const sources = await shared.protector(tooLong.map(({ segment }) => segment));
  const sendable = tooLong.flatMap(({ segment }, index) => {
    const source = sources[index];
    return source ? { segment, source } : [];
  });
  const texts = sendable.map(({ source }) => source.text);
  const terms = await terminology.termsFor(texts, { from, to, signal }, tally);
  const units = setAsideKept(groupUnits(plainJob, sendable, terms.find), tally);
  const job = await withBrief(shared, plainJob, { request, units, outstanding: [], terms }, tally);
  const wishes = wishesOf(units, tooLong);
  const stored = await memory.findStored(wishes.map(({ key }) => key));
  const asker = { usage: tally.usage, isWanted: () => !signal?.aborted };

  async function settle(wish: Wish): Promise<void> {
    const known = stored.get(wish.key) ?? memory.findRecent(wish.key);
    const entry = known ?? (await ask(job, wish, asker));
    if (entry && !known) memory.keep(entry);
    if (!entry || entry.text === wish.text) return;
    const translation = toTranslation(steering, entry, known ? "memory" : "provider");
    for (const { id } of wish.unit.segments) translations[id] = translation;
  }

  try {
    await untilAborted(Promise.all(wishes.map(settle)), signal);
  } catch (error) {
    schedulerOf(run.engine.account).dropUnwanted();
    throw error;
  } finally {
    await memory.written();
  }
  return outcome;
}
