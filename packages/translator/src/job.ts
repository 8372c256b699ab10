// One call of `translate`: what its segments have in common, and what each distinct one needs.
import {
  findTagFault,
  isUntranslated,
  type Segment,
  stripTags,
  type Translation,
  type Warning,
} from "@isoglot/model";
import { type Protected, protect, reprotect, restore } from "@isoglot/text";
import { findGarbage } from "./answers/garbage.js";
import { REPEATED, Repeats } from "./answers/repeats.js";
import { fitRightToLeft } from "./answers/right-to-left.js";
import { runSoftChecks } from "./answers/soft-checks.js";
import type { MemoryEntry, TranslateRequest } from "./contract.js";
import { type TermRule, termsUsedIn } from "./glossary/rules.js";
import { findSenses, NO_SENSES, type Senses } from "./labels.js";
import { openLane } from "./lanes.js";
import { keyInSense, scopeKey, segmentKey } from "./memory/keys.js";
import type { Draft, Examiner } from "./obtain.js";
import type { Assignment, Profile } from "./prompts/batches.js";
import type { Run } from "./run.js";
import type { Question } from "./scheduling/question.js";
import { perAccount } from "./scheduling/retry.js";
import { type Lane, schedulerOf } from "./scheduling/scheduler.js";
import type { Steering } from "./steering/steer.js";

export interface Job {
  run: Run;
  from?: string;
  to: string;
  steering: Steering;
  /** The part of the memory key that all its segments share. */
  scope: string;
  /** Equal for jobs that may share an answer while it is under way, whatever their briefs. */
  policy: string;
  lanes: Record<Assignment["task"], Lane>;
  examiner: Examiner;
  /** The brief's unchanging part, and the key under which the memory holds all of it. */
  briefing?: { key: string; profile: Profile };
  senses: Senses;
  /** Absent where answers are not checked for sense. */
  repeats?: Repeats;
}

export interface Sendable {
  segment: Segment;
  source: Protected;
  previous?: Segment;
}

/** Segments that would get the same answer. The first is sent for all. */
export interface Unit extends Sendable, Pick<Question, "briefTerms" | "earlier"> {
  key: string;
  /** Where a label was stored before its key or column counted. */
  formerKey?: string;
  /** The document has the same label in another sense. */
  isAmbiguous: boolean;
  terms: TermRule[];
  segments: Segment[];
}

/** The version of the hard checks. An entry without it is checked before it is served. */
export const CHECKS_VERSION = 2;

const repeatsOf = perAccount(() => new Map<string, Repeats>());

/** Where an earlier translation holds a term, its wording outranks the brief's. */
function findBriefMisses({ briefTerms = [], earlier = [] }: Question, answer: string): Warning[] {
  const lacking = briefTerms.filter(({ target = "" }) => !answer.includes(target));
  if (lacking.length === 0) return [];
  const isUsed = termsUsedIn(stripTags(answer));
  const isInEarlier = termsUsedIn(earlier.map(({ source }) => stripTags(source)).join(" "));
  return lacking.flatMap(({ source, target = source }) =>
    isUsed(target) || isInEarlier(source)
      ? []
      : { code: "glossary-miss", message: `Brief: "${source}" should be "${target}".` },
  );
}

export function openJob(
  run: Run,
  steering: Steering,
  owner: string,
  request: TranslateRequest,
  briefing?: Job["briefing"],
): Job {
  const { engine } = run;
  const { from, to, streaming } = request;
  const { domain, formality } = steering;
  const instructions = formality ? [formality] : steering.instructions;
  const scope = scopeKey({ engine: engine.identity, owner, to, instructions, domain });
  const laneFor = (task: Assignment["task"], profile?: Profile) =>
    openLane(run, scope, { task, from, to, domain, formality, steering: instructions, profile }, streaming);
  const lanes = {
    translate: laneFor("translate", briefing?.profile),
    critique: laneFor("critique", briefing?.profile),
  };
  const isLlm = engine.kind === "chat";
  const isChecked = !steering.isCoded && (isLlm || !engine.mock);
  const repeats = repeatsOf(run).get(scope) ?? new Repeats();
  repeatsOf(run).set(scope, repeats);
  const examiner: Examiner = {
    ask: (task, question) => schedulerOf(engine.account).ask(lanes[task], question),
    async findGarbage({ source }, answer) {
      if (!isChecked) return undefined;
      const garbage = findGarbage(source.text, answer);
      if (garbage) return garbage;
      repeats.add(source.text, answer);
      return (await repeats.isSpoilt(answer)) ? REPEATED : undefined;
    },
    async softChecks(question, answer) {
      if (!isChecked) return [];
      const { source, terms } = question;
      const warnings = await runSoftChecks({ source: source.text, answer, from, to, terms, detect: isLlm });
      if (!isLlm) return warnings.filter(({ code }) => code !== "wrong-language");
      return warnings.some(isUntranslated) ? warnings : [...warnings, ...findBriefMisses(question, answer)];
    },
    isLlm,
    isDeterministic: !isLlm && engine.deterministic === true,
  };
  const policy = laneFor("translate").key;
  return {
    run,
    from,
    to,
    steering,
    scope,
    policy,
    lanes,
    examiner,
    briefing,
    senses: isLlm ? findSenses(request.whole ?? []) : NO_SENSES,
    repeats: isChecked ? repeats : undefined,
  };
}

export function groupUnits(
  { scope, senses }: Job,
  sendable: Sendable[],
  findTerms: (text: string) => TermRule[],
): Unit[] {
  const units = new Map<string, Unit>();
  for (const { segment, source, previous } of sendable) {
    const terms = findTerms(source.text);
    const plainKey = segmentKey(scope, segment, terms);
    const sense = senses.of(segment);
    const key = sense ? keyInSense(plainKey, sense) : plainKey;
    const unit = units.get(key);
    if (unit) unit.segments.push(segment);
    else {
      const isAmbiguous = senses.areSeveral(segment);
      const formerKey = sense && !isAmbiguous ? plainKey : undefined;
      units.set(key, { segment, source, previous, key, formerKey, isAmbiguous, terms, segments: [segment] });
    }
  }
  return [...units.values()];
}

export function toEntry(
  { run, from, to, briefing }: Job,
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
    checks: CHECKS_VERSION,
    brief: briefing?.key,
  };
}

/** A remembered translation as the provider once wrote it, for a review that comes in a later run. */
export function toDraft({ source }: Unit, { text, corrected, reading, warnings = [] }: MemoryEntry): Draft {
  const retag = (plain: string) => reprotect(source, plain);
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
