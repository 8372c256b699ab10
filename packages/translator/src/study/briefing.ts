// Decides what is read before a document is translated, and gives each of its units its part of the brief.
import { type BriefTerm, type Segment, stripTags, type Translations } from "@isoglot/model";
import { sha256 } from "@isoglot/platform/hash";
import { protect } from "@isoglot/text";
import type { TranslateRequest } from "../contract.js";
import { createTermFinder, describeRule, findGlossaryMisses, type TermRule } from "../glossary/rules.js";
import type { TermsInForce } from "../glossary/terminology.js";
import { groupUnits, type Job, type Unit } from "../job.js";
import { spreadOver } from "../likeness.js";
import { approvedKeys, briefKey } from "../memory/keys.js";
import type { Tally } from "../tally.js";
import { estimateTokens } from "../tokens.js";
import type { Shared } from "../translator.js";
import { idOf } from "./candidates.js";
import { lengthOf, upTo } from "./plan.js";
import { Study, type StudyOrder } from "./study.js";

/** A document is known by the brief under which a sample of its segments was translated: a third of it, and this many characters. */
const KNOWN_BY = { segments: 40, share: 1 / 3, characters: 200 };
/** Characters of earlier translations that one request of the study is shown. */
const SETTLED_LENGTH = 1200;
const LONGEST_SETTLED = 300;

export interface Document {
  request: TranslateRequest;
  whole: readonly Segment[];
  /** All units of this call, and those of them that need the provider. */
  units: readonly Unit[];
  outstanding: readonly Unit[];
  terms: TermsInForce;
}

/** By folder or document, and then by scope. */
const studies = new WeakMap<object, Map<string, Promise<Study>>>();

const plain = (tagged: string) => stripTags(tagged.replace(/<x\d+\/>/g, "…"));

/** A bookmark or a tab leaves no gap in a sentence, as a placeholder does. */
function readable({ text, context }: Segment): string {
  const leavesGap = (id: string) =>
    !/^(invisible mark|tab|line break)$/.test(context?.standsFor?.[Number(id)] ?? "");
  return plain(
    protect(text).text.replace(/ ?<x(\d+)\/> ?/g, (tag, id: string) => (leavesGap(id) ? tag : " ")),
  ).trim();
}

/** A segment is read for its folder, its document and each language. */
const readables = new WeakMap<Segment, string>();

function textsOf(segments: readonly Segment[]): string[] {
  return segments.flatMap((segment) => {
    const text = readables.get(segment) ?? readable(segment);
    readables.set(segment, text);
    return /\p{L}/u.test(text) ? text : [];
  });
}

function needsSeveralBatches({ run: { settings, engine } }: Job, texts: readonly string[]): boolean {
  if (texts.length > (settings.batch_size ?? engine.limits.batchSize)) return true;
  const tokens = texts.reduce((sum, text) => sum + estimateTokens(text), 0);
  return texts.length > 1 && tokens > (settings.max_tokens_per_batch ?? engine.limits.batchTokens);
}

/** The key of the brief that an earlier version of the document had. */
async function earlierBrief(
  { memory }: Shared,
  job: Job,
  { whole, terms, units: own }: Document,
): Promise<string | undefined> {
  const sample = spreadOver(whole, KNOWN_BY.segments).map((segment) => ({
    segment,
    source: protect(segment.text),
  }));
  const bySegment = new Map(own.map((unit) => [unit.segment, unit]));
  const units = groupUnits(job, sample, terms.find).map((unit) => bySegment.get(unit.segment) ?? unit);
  const stored = await memory.findStored(units.map(({ key }) => key));
  const weights = new Map<string, number>();
  for (const { key, source } of units) {
    const brief = (memory.findRecent(key) ?? stored.get(key))?.brief;
    if (brief) weights.set(brief, (weights.get(brief) ?? 0) + source.text.length);
  }
  const least = Math.max(
    KNOWN_BY.characters,
    lengthOf(units.map(({ source }) => source.text)) * KNOWN_BY.share,
  );
  return [...weights].find(([, weight]) => weight >= least)?.[0];
}

async function recallStudy(shared: Shared, job: Job, document: Document): Promise<Study> {
  const { folder, memory } = shared;
  const ownName = () => sha256(document.whole.map(({ text }) => text).join("\n"));
  const key = folder
    ? briefKey(job.scope, folder.name)
    : ((await earlierBrief(shared, job, document)) ?? briefKey(job.scope, ownName()));
  return new Study(key, memory.findRecent(key) ?? (await memory.findStored([key])).get(key));
}

function openStudy(shared: Shared, job: Job, document: Document): Promise<Study> {
  const subject = shared.folder ?? document.whole;
  const byScope = studies.get(subject) ?? new Map<string, Promise<Study>>();
  const study = byScope.get(job.scope) ?? recallStudy(shared, job, document);
  studies.set(subject, byScope.set(job.scope, study));
  return study;
}

/** The glossary's rules for some phrases, and the document's finished translations that hold them: a person's first. */
function settledIn({ whole, terms, request }: Document, done: Translations): StudyOrder["settledFor"] {
  const isMachine = (origin: string) => Number(origin === "provider" || origin === "memory");
  const pairs = whole
    .flatMap(({ id, text }) => {
      const translation = request.known?.[id] ?? done[id];
      if (!translation || translation.text === text || text.length > LONGEST_SETTLED) return [];
      return { source: plain(text), ...translation };
    })
    .sort((a, b) => isMachine(a.origin) - isMachine(b.origin) || a.source.length - b.source.length)
    .slice(0, 2000)
    .map(({ source, text }) => ({ small: source.toLowerCase(), line: `${source} → ${plain(text)}` }));
  return (phrases) => {
    const rules = phrases.flatMap(terms.find).map(describeRule);
    const uses = phrases.flatMap(
      (phrase) => pairs.find(({ small }) => small.includes(phrase.toLowerCase()))?.line ?? [],
    );
    return [...new Set(rules), ...upTo([...new Set(uses)], SETTLED_LENGTH)];
  };
}

async function readWhatIsNew(
  shared: Shared,
  job: Job,
  study: Study,
  document: Document,
  tally: Tally,
): Promise<void> {
  const { folder, memory, counted } = shared;
  const { whole, terms, request } = document;
  const isLong = needsSeveralBatches(
    job,
    document.outstanding.map(({ source }) => source.text),
  );
  const isNew =
    2 * lengthOf(document.outstanding.map(({ segment }) => segment.text)) >
    lengthOf([...new Set(whole.map(({ text }) => text))]);
  if (terms.profile && (isLong || folder) && !study.profile) {
    [study.profile, study.isFresh] = [terms.profile, true];
    memory.keep(study.toEntry(job.to));
  }
  if (!isLong && !(folder && isNew)) return;
  let settled: StudyOrder["settledFor"] | undefined;
  const order: StudyOrder = {
    job,
    tally,
    signal: request.signal,
    isDryRun: counted !== undefined,
    // Detected terms are in their file, where a person may have to approve them.
    wantsTerms: !job.run.settings.detect_terms,
    settledFor(phrases) {
      settled ??= settledIn(document, tally.translations);
      return settled(phrases);
    },
  };
  const segments = folder && !study.hasRead(folder) ? folder.documents.flat() : [];
  const isFolderLong = needsSeveralBatches(
    job,
    segments.map(({ text }) => text),
  );
  const ofFolder = folder && isFolderLong && study.read(folder, () => textsOf(segments), order);
  // Both are begun before either is waited for: the second then asks only what the first does not.
  const isCovered = folder && study.hasExhausted(folder) && folder.documents.includes(whole);
  const wanted = () => new Set(textsOf(document.outstanding.map(({ segment }) => segment)));
  const ofDocument = isLong && !isCovered && study.read(whole, () => textsOf(whole), order, wanted());
  const news = await Promise.all([ofFolder, ofDocument]);
  if (news.includes(true)) {
    await memory.prepare();
    memory.keep(study.toEntry(job.to));
  }
}

/** The study's terms, but for those that the user has ruled on. A term that a person translated takes their wording. */
async function termsInForce(
  { memory, owner }: Shared,
  { to }: Job,
  study: Study,
  terms: TermsInForce,
): Promise<BriefTerm[]> {
  const open = [...study.terms.values()].filter(({ source, target }) => {
    const rules = terms.find(source);
    const isRuled = rules.some((rule) => rule.target && idOf(rule.source) === idOf(source));
    return !isRuled && !terms.isStruck({ source, target }) && findGlossaryMisses(rules, target).length === 0;
  });
  const keyFor = approvedKeys(to);
  const keysOf = (source: string) =>
    [source, source.charAt(0).toUpperCase() + source.slice(1)].map((text) => keyFor(text, undefined));
  const approved = await memory.findApproved(owner, () => open.flatMap(({ source }) => keysOf(source)));
  if (approved.size === 0) return open;
  return open.map(({ source, target }) => ({
    source,
    target:
      keysOf(source)
        .map((key) => approved.get(key)?.text)
        .find(Boolean) ?? target,
  }));
}

/** Kept for as long as a study has the same terms, since every file of a folder needs it. */
const finders = new WeakMap<
  Study,
  { size: number; terms: TermsInForce; find: Promise<(text: string) => TermRule[]> }
>();

function finderOf(shared: Shared, job: Job, study: Study, terms: TermsInForce) {
  const known = finders.get(study);
  if (known?.size === study.terms.size && known.terms.find === terms.find) return known.find;
  const find = termsInForce(shared, job, study, terms).then((inForce) =>
    createTermFinder(
      inForce.map(({ source, target }) => ({
        term: source,
        translations: { [job.to]: target },
        doNotUse: {},
        keep: false,
        severity: "warning",
      })),
      undefined,
      job.to,
    ),
  );
  finders.set(study, { size: study.terms.size, terms, find });
  return find;
}

/** Studies what needs it, sets `briefTerms` on the units, and notes the brief for the report. */
export async function brief(
  shared: Shared,
  job: Job,
  document: Document,
  tally: Tally,
): Promise<Job["briefing"]> {
  const study = await openStudy(shared, job, document);
  if (document.outstanding.length > 0) await readWhatIsNew(shared, job, study, document, tally);
  await study.settled();
  if (!study.profile && study.terms.size === 0) return undefined;

  const find = await finderOf(shared, job, study, document.terms);
  const used = new Map(tally.brief?.terms.map(({ source, target }) => [source, target]));
  for (const unit of document.units) {
    const ruled = unit.terms.map(({ source }) => ` ${idOf(source)} `);
    const isFree = ({ source }: TermRule) =>
      !ruled.some((id) => id !== ` ${idOf(source)} ` && id.includes(` ${idOf(source)} `));
    unit.briefTerms = unit.isAmbiguous ? [] : find(unit.source.text).filter(isFree);
    for (const { source, target = source } of unit.briefTerms) used.set(source, target);
  }
  // A new file that has nothing in common with what the folder held before is not described by its brief.
  if (shared.folder && !study.isFresh && used.size === 0 && study.terms.size > 0) return undefined;
  const profile = study.profile ?? {};
  if (!(shared.counted && study.isFresh))
    tally.brief = { ...profile, terms: [...used].map(([source, target]) => ({ source, target })) };
  return { key: study.key, profile };
}
