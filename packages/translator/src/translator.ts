import { describeLanguage, findLostSpans, isSameLanguage, once, type Segment } from "@isoglot/model";
import { writeLastUsed } from "@isoglot/providers";
import { needsTranslating, type Protected } from "@isoglot/text";
import { prepareSoftChecks } from "./answers/soft-checks.js";
import type {
  Folder,
  TranslateRequest,
  TranslationOutcome,
  Translator,
  TranslatorOptions,
} from "./contract.js";
import { openTerminology, type Terminology } from "./glossary/terminology.js";
import { groupUnits, openJob, type Sendable, toTranslation } from "./job.js";
import { openProtector, type Protector, setAsideKept } from "./kept-text.js";
import { translateInParts } from "./long-segments.js";
import { joinApprovedSentences } from "./memory/from-sentences.js";
import { Memory } from "./memory/memory.js";
import { recall } from "./memory/recall.js";
import { recallApproved } from "./memory/recall-approved.js";
import { SqliteMemory } from "./memory/sqlite-store.js";
import { openRun, type Run } from "./run.js";
import { meanwhile } from "./scheduling/meanwhile.js";
import { settleSource } from "./source-language.js";
import { type Steering, steer } from "./steering/steer.js";
import { styleInstruction } from "./steering/styles.js";
import { withBrief } from "./study/with-brief.js";
import { Tally } from "./tally.js";
import { deliver, estimateUnits, type Outstanding, translateUnits } from "./translate-units.js";

/** A longer document goes in parts, since each segment under way holds half a kilobyte. The memory joins them. */
const SEGMENTS_AT_ONCE = 50_000;

const nearMatches = once(() => import("./memory/near-matches.js"));

/** What the calls of one translator share. */
export interface Shared {
  run: Run;
  owner: string;
  memory: Memory;
  terminology: Terminology;
  protector: Protector;
  /** In a dry run, the keys that have been counted. */
  counted?: Set<string>;
  folder?: Folder;
}

function setAsideWordless(
  segments: readonly Segment[],
  sources: readonly Protected[],
  tally: Tally,
): Sendable[] {
  return segments.flatMap((segment, index) => {
    const source = sources[index];
    if (source && needsTranslating(source)) return [{ segment, source, previous: segments[index - 1] }];
    tally.add(segment, "skipped", { text: segment.text, origin: "existing" });
    return [];
  });
}

async function setAsideApproved(
  { memory, owner }: Shared,
  segments: readonly Segment[],
  sendable: Sendable[],
  { from, to }: TranslateRequest,
  steering: Steering,
  tally: Tally,
): Promise<Sendable[]> {
  if (sendable.length === 0) return sendable;
  const approved = await recallApproved(memory, segments, { from, to, owner });
  const rest = sendable.flatMap(({ segment }) => (approved.has(segment) ? [] : segment));
  for (const [segment, text] of await joinApprovedSentences(memory, rest, { from, to, owner }))
    approved.set(segment, text);
  if (approved.size === 0) return sendable;
  return sendable.filter(({ segment, source }) => {
    const own = approved.get(segment);
    if (own === undefined) return true;
    const text = source.before + own + source.after;
    const lost = findLostSpans(segment.text, text);
    if (lost) tally.warnings.push({ ...lost, segment: segment.id, place: segment.place });
    tally.add(segment, "remembered", toTranslation(steering, { text }, "approved"));
    return false;
  });
}

/** An LLM may still restyle a text, or find foreign parts in it. An engine of language pairs has nothing to do. */
function setAsideSameLanguage(
  { engine }: Run,
  sendable: Sendable[],
  { from, to }: TranslateRequest,
  steering: Steering,
  tally: Tally,
): Sendable[] {
  if (!from || !isSameLanguage(from, to) || sendable.length === 0) return sendable;
  const hasPairs = engine.kind === "text" && engine.sourcesFor !== undefined;
  if (!steering.cipher && (hasPairs || (from === to && steering.instructions.length === 0))) {
    tally.warnings.push({
      code: "same-language",
      message: `The text is in ${describeLanguage(from).name} already.`,
    });
  }
  if (!steering.cipher && !hasPairs) return sendable;
  for (const { segment } of sendable) {
    tally.add(
      segment,
      steering.cipher ? "translated" : "skipped",
      toTranslation(steering, segment, "existing"),
    );
  }
  return [];
}

async function translateRest(
  shared: Shared,
  sendable: Sendable[],
  request: TranslateRequest,
  steering: Steering,
  tally: Tally,
): Promise<void> {
  const { run, memory, counted } = shared;
  const { engine, settings } = run;
  const { to, signal, onProgress } = request;
  const texts = sendable.map(({ source }) => source.text);
  const { from, warning } = await settleSource(
    run,
    { owner: shared.owner, isDryRun: !!counted },
    request,
    texts,
  );
  if (warning) tally.warnings.push(warning);
  const plainJob = openJob(run, steering, shared.owner, { ...request, from });
  const terms = await shared.terminology.termsFor(
    texts,
    { from, to, signal, steering: steering.instructions },
    tally,
  );
  const grouped = groupUnits(plainJob, sendable, terms.find);
  for (const unit of grouped) for (const { source } of unit.terms) tally.terms.add(source);
  const units = setAsideKept(grouped, tally);
  const outstanding: Outstanding[] = [];
  for (const recalled of await recall(plainJob, units, memory, counted !== undefined)) {
    if (recalled.entry) deliver(plainJob, tally, recalled.unit, recalled.entry, "memory");
    else outstanding.push(recalled);
  }
  if (outstanding.length > 0 && !counted) {
    if (engine.kind === "text")
      await engine.prepare?.({ from, to }, { signal, onProgress, offline: settings.offline });
    await memory.prepare();
    tally.reportProgress();
  }
  const wanted = outstanding.map(({ unit }) => unit);
  const briefed = withBrief(
    shared,
    plainJob,
    { request: { ...request, from }, units, outstanding: wanted, terms },
    tally,
  );
  const asksLlm = engine.kind === "chat" && wanted.length > 0;
  const findNear = async () => (await nearMatches()).addNearMatches(shared, plainJob, wanted, terms.find);
  const job = await (asksLlm ? meanwhile(briefed, findNear) : briefed);
  if (counted) return estimateUnits(job, outstanding, counted, tally);
  const answers = translateUnits(job, outstanding, memory, tally, signal);
  const written = await (asksLlm
    ? meanwhile(answers, () => prepareSoftChecks(wanted.map(({ source }) => source.text)))
    : answers);
  if (asksLlm && engine.identity) await (await nearMatches()).indexAnswers(shared, job, written);
}

async function translate(
  shared: Shared,
  segments: readonly Segment[],
  given: TranslateRequest,
): Promise<TranslationOutcome> {
  const request = { ...given, whole: given.whole ?? segments };
  const { run, memory, terminology } = shared;
  request.signal?.throwIfAborted();
  const tally = new Tally(segments, request);
  const steering = await steer(run.engine, run.settings, request.to, terminology.hasGlossary);
  for (let start = 0; start < segments.length; start += SEGMENTS_AT_ONCE) {
    const part = segments.slice(start, start + SEGMENTS_AT_ONCE);
    let sendable = setAsideWordless(part, await shared.protector(part), tally);
    if (sendable.length > 0) tally.warnings.push(...steering.warnings);
    sendable = await setAsideApproved(shared, part, sendable, request, steering, tally);
    sendable = setAsideSameLanguage(run, sendable, request, steering, tally);
    if (sendable.length > 0) await translateRest(shared, sendable, request, steering, tally);
  }
  if (memory.problem) tally.warnings.push(memory.problem);
  return tally.finish(run.engine.provider, run.budget?.limit);
}

export async function createTranslator(options: TranslatorOptions, given?: Run): Promise<Translator> {
  const { settings, owner = "", dryRun = false } = options;
  // A mistyped style is refused before any file is read.
  styleInstruction(settings);
  const protector = await openProtector(settings);
  const run = given ?? (await openRun(options));
  const { engine, notice } = run;
  const isMock = engine.kind === "text" && engine.mock;
  const file = options.memory || isMock ? undefined : new SqliteMemory();
  const memory = new Memory(
    settings.memory ? (options.memory ?? file) : undefined,
    engine.identity !== undefined,
    options.onMemoryUse,
  );
  const terminology = await openTerminology(run, dryRun);
  const shared: Shared = {
    run,
    owner,
    memory,
    terminology,
    protector,
    counted: dryRun ? new Set() : undefined,
  };
  let lastUsed = dryRun ? undefined : run.lastUsed;
  return {
    engine: {
      provider: engine.provider,
      get model() {
        return engine.model;
      },
      needsSource: engine.kind === "text" && engine.sourcesFor !== undefined,
      notice,
    },
    async translate(segments, request) {
      const outcome = await translateInParts(segments, request, {
        translate: (parts, own) => translate(shared, parts, own),
        findApproved: () => recallApproved(memory, segments, { from: request.from, to: request.to, owner }),
        isDryRun: dryRun,
      });
      if (lastUsed && outcome.usage.requests > 0) {
        const choice = lastUsed;
        lastUsed = undefined;
        await writeLastUsed(choice);
      }
      return outcome;
    },
    ...(engine.kind === "chat" && {
      getReady: () =>
        Promise.allSettled([dryRun || engine.getReady?.(), import("./study/briefing.js"), nearMatches()]),
      shorten: async (tooLong, request) => (await import("./shorten.js")).shorten(shared, tooLong, request),
    }),
    ...(engine.kind === "chat" &&
      settings.brief && {
        studyTogether(folder) {
          shared.folder = folder;
        },
      }),
    async close() {
      await memory.written();
      await file?.close();
    },
  };
}
