// One call of `translate`: what its segments have in common, and what each distinct one needs.
import { findTagFault, type Segment, type Translation } from "@isoglot/model";
import { fitRightToLeft } from "./answers/right-to-left.js";
import { runSoftChecks } from "./answers/soft-checks.js";
import type { MemoryEntry, TranslateRequest } from "./contract.js";
import type { TermRule } from "./glossary/rules.js";
import { openLane } from "./lanes.js";
import { scopeKey, segmentKey } from "./memory/keys.js";
import type { Draft, Examiner } from "./obtain.js";
import type { Brief } from "./prompts/batches.js";
import { type Protected, protect, restore } from "./protect.js";
import type { Run } from "./run.js";
import { type Lane, schedulerOf } from "./scheduling/scheduler.js";
import type { Steering } from "./steering/steer.js";

export interface Job {
  run: Run;
  from?: string;
  to: string;
  steering: Steering;
  /** The part of the memory key that all its segments share. */
  scope: string;
  lanes: Record<Brief["task"], Lane>;
  examiner: Examiner;
}

export interface Sendable {
  segment: Segment;
  source: Protected;
  previous?: Segment;
}

/** Segments that would get the same answer. The first is sent for all. */
export interface Unit extends Sendable {
  key: string;
  terms: TermRule[];
  segments: Segment[];
}

export function openJob(
  run: Run,
  steering: Steering,
  owner: string,
  { from, to, streaming }: TranslateRequest,
): Job {
  const { engine } = run;
  const { instructions, domain } = steering;
  const scope = scopeKey({ engine: engine.identity, owner, to, instructions, domain });
  const laneFor = (task: Brief["task"]) =>
    openLane(run, scope, { task, from, to, domain, steering: instructions }, streaming);
  const lanes = { translate: laneFor("translate"), critique: laneFor("critique") };
  const isLlm = engine.kind === "chat";
  const isChecked = !steering.isCoded && (isLlm || !engine.mock);
  const examiner: Examiner = {
    ask: (task, question) => schedulerOf(engine.account).ask(lanes[task], question),
    softChecks: async ({ source, terms }, answer) =>
      isChecked ? runSoftChecks({ source: source.text, answer, from, to, terms, detect: isLlm }) : [],
    isLlm,
    isDeterministic: !isLlm && engine.deterministic === true,
  };
  return { run, from, to, steering, scope, lanes, examiner };
}

export function groupUnits(
  { scope }: Job,
  sendable: Sendable[],
  findTerms: (text: string) => TermRule[],
): Unit[] {
  const units = new Map<string, Unit>();
  for (const { segment, source, previous } of sendable) {
    const terms = findTerms(source.text);
    const key = segmentKey(scope, segment, terms);
    const unit = units.get(key);
    if (unit) unit.segments.push(segment);
    else units.set(key, { segment, source, previous, key, terms, segments: [segment] });
  }
  return [...units.values()];
}

export function toEntry(
  { run, from, to }: Job,
  key: string,
  { segment, source }: Unit,
  draft: Draft,
): MemoryEntry {
  const { provider, model } = run.engine;
  const corrected = segment.fromOcr ? draft.corrected?.trim() : undefined;
  return {
    key,
    source: segment.text,
    text: restore(...fitRightToLeft(source, draft.text, to)),
    from,
    to,
    meaning: segment.context?.meaning,
    engine: model ? `${provider}:${model}` : provider,
    corrected: corrected && !findTagFault(source.text, corrected) ? restore(source, corrected) : undefined,
    reading: (segment.wantsReading && draft.reading?.trim()) || undefined,
    warnings: draft.warnings.length > 0 ? draft.warnings : undefined,
  };
}

/** A remembered translation as the provider once wrote it, for a review that comes in a later run. */
export function toDraft({ source }: Unit, { text, corrected, reading, warnings = [] }: MemoryEntry): Draft {
  const retag = (plain: string) =>
    [...source.literals].reduce((tagged, [tag, literal]) => tagged.replace(literal, tag), plain.trim());
  return { text: retag(text), corrected: corrected && retag(corrected), reading, warnings };
}

export function toTranslation(
  { cipher }: Steering,
  entry: Pick<MemoryEntry, "text" | "corrected" | "reading">,
  origin: Translation["origin"],
): Translation {
  const translation: Translation = { text: entry.text, origin };
  if (cipher) {
    const plain = protect(entry.text);
    translation.text = restore(plain, cipher(plain.text));
  }
  if (entry.corrected) translation.corrected = entry.corrected;
  if (entry.reading) translation.reading = entry.reading;
  return translation;
}
