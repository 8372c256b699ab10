import { addUsage, type BriefTerm } from "@isoglot/model";
import type { MemoryEntry } from "../contract.js";
import type { Job } from "../job.js";
import { spreadOver } from "../likeness.js";
import type { Profile } from "../prompts/batches.js";
import { totalOf } from "../scheduling/question.js";
import { usageOf } from "../scheduling/retry.js";
import type { Tally } from "../tally.js";
import { type Candidate, findCandidates, idOf } from "./candidates.js";
import { lengthOf, planReadings } from "./plan.js";
import { estimateReading, type Findings, type Reading, read } from "./reading.js";

/** Recurring words are counted in this many characters at most, from all through the text. */
const MOST_COUNTED = 1_000_000;
const MOST_CANDIDATES = 3000;
/** The study may take this share of a token budget. */
const BUDGET_SHARE = 1 / 4;
const VERSION = 1;

export interface StudyOrder {
  job: Job;
  tally: Tally;
  signal?: AbortSignal;
  isDryRun: boolean;
  /** Whether terms are wanted, or only the profile. */
  wantsTerms: boolean;
  /** What is settled about the phrases of one request. */
  settledFor(phrases: readonly string[]): string[];
}

/** What a dry run takes the answer to be, so that its batches are as long as the real ones. */
function supposedFindings({ candidates = [], wantsProfile }: Reading): Findings {
  const line = "a dozen words or so that describe the text to its translator";
  return {
    profile: wantsProfile ? { subject: line, reader: line, register: line } : undefined,
    terms: spreadOver(candidates, Math.ceil(candidates.length / 3)).map((source) => ({
      source,
      target: source,
    })),
  };
}

/** Of a whole source, which every target language asks for. */
const knownCandidates = new WeakMap<object, Candidate[]>();

function candidatesOf(
  source: object,
  texts: string[],
  scope: { wanted?: ReadonlySet<string>; isPart: boolean },
): Candidate[] {
  if (scope.wanted || scope.isPart) return findCandidates(texts, MOST_CANDIDATES, scope);
  const candidates = knownCandidates.get(source) ?? findCandidates(texts, MOST_CANDIDATES);
  knownCandidates.set(source, candidates);
  return candidates;
}

/** What has been learnt of one document or folder for one language. It grows as more is read; a term never changes. */
export class Study {
  readonly key: string;
  profile?: Profile;
  /** By `idOf`. */
  readonly terms = new Map<string, BriefTerm>();
  /** Whether anything was read in this run. */
  isFresh = false;
  /** The candidates that the model has seen, whether or not it took them for terms. */
  private readonly offered = new Set<string>();
  private readonly sources = new WeakSet<object>();
  /** Those of the sources in which every recurring phrase was offered. */
  private readonly exhausted = new WeakSet<object>();
  private hasFailed = false;
  private work: Promise<unknown> = Promise.resolve();

  constructor(key: string, stored?: MemoryEntry) {
    this.key = key;
    const known = stored?.kind === "brief" ? JSON.parse(stored.text) : undefined;
    if (known?.version !== VERSION) return;
    this.profile = known.profile;
    for (const term of known.terms as BriefTerm[]) this.terms.set(idOf(term.source), term);
    for (const id of known.offered as string[]) this.offered.add(id);
  }

  toEntry(to: string): MemoryEntry {
    const known = {
      version: VERSION,
      profile: this.profile,
      terms: [...this.terms.values()],
      offered: [...this.offered],
    };
    return { key: this.key, kind: "brief", to, source: "", text: JSON.stringify(known) };
  }

  hasRead(source: object): boolean {
    return this.sources.has(source);
  }

  /** Whether no part of a source can hold a candidate that the whole did not. */
  hasExhausted(source: object): boolean {
    return this.exhausted.has(source);
  }

  /** Ends when all that is being read has been. */
  async settled(): Promise<void> {
    for (let work: unknown; work !== this.work; await work) work = this.work;
  }

  /**
   * Reads the texts of `source`, once, for what is not known yet. With `wanted`, terms are only looked for in those.
   * True where there is something new to remember.
   */
  async read(
    source: object,
    textsOf: () => string[],
    order: StudyOrder,
    wanted?: ReadonlySet<string>,
  ): Promise<boolean> {
    if (this.sources.has(source) || this.hasFailed) return false;
    this.sources.add(source);
    const texts = [...new Set(textsOf())];
    const counted = spreadOver(texts, Math.ceil((texts.length * MOST_COUNTED) / lengthOf(texts)));
    const scope = {
      wanted: wanted?.size === texts.length ? undefined : wanted,
      isPart: this.offered.size > 0,
    };
    const candidates = order.wantsTerms ? candidatesOf(source, counted, scope) : [];
    if (counted.length === texts.length && candidates.length < MOST_CANDIDATES) this.exhausted.add(source);
    const unseen = candidates.filter(({ id }) => !this.offered.has(id));
    // A folder that holds other documents than last time is described anew.
    const wantsProfile = !this.isFresh && (!this.profile || 2 * unseen.length > candidates.length);
    const readings = planReadings(texts, unseen, wantsProfile).map(
      (plan): Reading => ({
        ...plan,
        to: order.job.to,
        steering: order.job.steering.instructions,
        settled: order.settledFor(plan.candidates ?? []),
      }),
    );
    if (readings.length === 0) return false;
    for (const { id } of unseen) this.offered.add(id);
    this.isFresh = true;
    const asking = this.ask(readings, texts, order);
    this.work = Promise.all([this.work, asking.catch(() => undefined)]);
    return (await asking) && !order.isDryRun;
  }

  private async ask(
    all: Reading[],
    texts: string[],
    { job: { run }, tally, signal, isDryRun }: StudyOrder,
  ): Promise<boolean> {
    const loss = "The brief is missing or incomplete, so terms may vary.";
    let left = (run.budget?.limit ?? Infinity) * BUDGET_SHARE;
    const readings = all.filter((reading) => {
      left -= totalOf(estimateReading(reading));
      return left >= 0;
    });
    if (readings.length < all.length) {
      tally.warnings.push({
        code: "option-ignored",
        message: `${loss} It would take too much of the token budget.`,
      });
    }
    if (isDryRun)
      for (const reading of readings)
        addUsage(tally.usage, await usageOf(run.channel, estimateReading(reading)));
    const answers = isDryRun
      ? readings.map(supposedFindings)
      : await Promise.all(readings.map((reading) => read(run, reading, { tally, signal, loss })));
    const whole = texts.join("\n").toLowerCase();
    for (const findings of answers) {
      this.profile = findings?.profile ?? this.profile;
      for (const { source, target } of findings?.terms ?? []) {
        const id = idOf(source);
        const isInText = this.offered.has(id) || whole.includes(source.toLowerCase());
        if (id && isInText && !this.terms.has(id)) this.terms.set(id, { source, target });
      }
    }
    // What was not answered is left to the next run.
    for (const { candidates = [] } of all.filter((_, index) => !answers[index])) {
      this.hasFailed = true;
      for (const text of candidates) this.offered.delete(idOf(text));
    }
    return answers.some(Boolean);
  }
}
