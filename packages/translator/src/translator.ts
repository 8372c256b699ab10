import { describeLanguage, isSameLanguage, type Segment } from "@isoglot/model";
import { writeLastUsed } from "@isoglot/providers/last-used";
import type { TranslateRequest, TranslationOutcome, Translator, TranslatorOptions } from "./contract.js";
import { openTerminology, type Terminology } from "./glossary/terminology.js";
import { groupUnits, openJob, type Sendable, toTranslation } from "./job.js";
import { approvedKeys } from "./memory/keys.js";
import { Memory } from "./memory/memory.js";
import { SqliteMemory } from "./memory/sqlite-store.js";
import { needsTranslating, protect } from "./protect.js";
import { openRun, type Run } from "./run.js";
import { settleSource } from "./source-language.js";
import { type Steering, steer } from "./steering/steer.js";
import { styleInstruction } from "./steering/styles.js";
import { Tally } from "./tally.js";
import { estimateUnits, recall, translateUnits } from "./translate-units.js";

/** A longer document goes in parts, since each segment under way holds half a kilobyte. The memory joins them. */
const SEGMENTS_AT_ONCE = 50_000;

/** What the calls of one translator share. */
interface Shared {
  run: Run;
  owner: string;
  memory: Memory;
  terminology: Terminology;
  /** In a dry run, the keys that have been counted. */
  counted?: Set<string>;
}

function setAsideWordless(segments: readonly Segment[], tally: Tally): Sendable[] {
  return segments.flatMap((segment, index) => {
    const source = protect(segment.text);
    if (needsTranslating(source)) return [{ segment, source, previous: segments[index - 1] }];
    tally.add(segment, "skipped", { text: segment.text, origin: "existing" });
    return [];
  });
}

async function setAsideApproved(
  { memory, owner }: Shared,
  sendable: Sendable[],
  { from, to }: TranslateRequest,
  steering: Steering,
  tally: Tally,
): Promise<Sendable[]> {
  const keyFor = approvedKeys(to);
  const keyOf = ({ segment }: Sendable) => keyFor(segment.text, segment.context?.meaning);
  const approved = await memory.findApproved(owner, () => sendable.map(keyOf));
  if (approved.size === 0) return sendable;
  return sendable.filter((item) => {
    const entry = approved.get(keyOf(item));
    if (!entry || (from && entry.from && !isSameLanguage(from, entry.from))) return true;
    const text = item.source.before + entry.text + item.source.after;
    tally.add(item.segment, "remembered", toTranslation(steering, { text }, "approved"));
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
  const { from, warning } = await settleSource(engine, request, texts);
  if (warning) tally.warnings.push(warning);
  const job = openJob(run, steering, shared.owner, { ...request, from });
  const units = groupUnits(
    job,
    sendable,
    await shared.terminology.finderFor(texts, { from, to, signal }, tally),
  );
  for (const { terms } of units) for (const { source } of terms) tally.terms.add(source);
  const outstanding = await recall(job, units, memory, tally);
  if (counted) return estimateUnits(job, outstanding, counted, tally);
  if (outstanding.length === 0) return;
  if (engine.kind === "text")
    await engine.prepare?.({ from, to }, { signal, onProgress, offline: settings.offline });
  await memory.prepare();
  tally.reportProgress();
  await translateUnits(job, outstanding, memory, tally, signal);
}

async function translate(
  shared: Shared,
  segments: readonly Segment[],
  request: TranslateRequest,
): Promise<TranslationOutcome> {
  const { run, memory, terminology } = shared;
  request.signal?.throwIfAborted();
  const tally = new Tally(segments, request);
  const steering = await steer(run.engine, run.settings, request.to, terminology.hasGlossary);
  for (let start = 0; start < segments.length; start += SEGMENTS_AT_ONCE) {
    let sendable = setAsideWordless(segments.slice(start, start + SEGMENTS_AT_ONCE), tally);
    if (sendable.length > 0) tally.warnings.push(...steering.warnings);
    sendable = await setAsideApproved(shared, sendable, request, steering, tally);
    sendable = setAsideSameLanguage(run, sendable, request, steering, tally);
    if (sendable.length > 0) await translateRest(shared, sendable, request, steering, tally);
  }
  if (memory.problem) tally.warnings.push(memory.problem);
  return tally.finish(run.engine.provider, run.budget?.limit);
}

export async function createTranslator(options: TranslatorOptions): Promise<Translator> {
  const { settings, owner = "", dryRun = false } = options;
  // A mistyped style is refused before any file is read.
  styleInstruction(settings);
  const run = await openRun(options);
  const { engine, notice } = run;
  const isMock = engine.kind === "text" && engine.mock;
  const file = options.memory || isMock ? undefined : new SqliteMemory();
  const memory = new Memory(
    settings.memory ? (options.memory ?? file) : undefined,
    engine.identity !== undefined,
  );
  const terminology = await openTerminology(run, dryRun);
  const shared: Shared = { run, owner, memory, terminology, counted: dryRun ? new Set() : undefined };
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
      const outcome = await translate(shared, segments, request);
      if (lastUsed && outcome.usage.requests > 0) {
        const choice = lastUsed;
        lastUsed = undefined;
        await writeLastUsed(choice);
      }
      return outcome;
    },
    async close() {
      await memory.written();
      await file?.close();
    },
  };
}
