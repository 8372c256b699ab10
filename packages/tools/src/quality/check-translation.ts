import {
  addUsage,
  describeLanguage,
  type Hooks,
  hasWords,
  IsoglotError,
  isLoss,
  isSameLanguage,
  noUsage,
  type Usage,
  type Warning,
} from "@isoglot/model";
import type { Session } from "@isoglot/pipeline";
import { sourceLanguageOf } from "@isoglot/pipeline";
import { readBytes } from "@isoglot/platform/files";
import { hasOrdinaryWords } from "@isoglot/text";
import { createTermFinder, readGlossary } from "@isoglot/translator/glossary";
import { backTranslate } from "./back-translate.js";
import { checkPlaceholders } from "./check-placeholders.js";
import { checkAnchors, checkHeadings } from "./check-structure.js";
import { checkWording, type Languages } from "./check-wording.js";
import { type Finding, quoted } from "./findings.js";
import { type Pair, pairPassages } from "./pair-passages.js";
import { type CheckedFile, languageOf, readPassages } from "./passages.js";

export interface CheckRequest extends Hooks {
  source: string;
  translation: string;
  to?: string;
  /** Have the LLM score each segment. One below `least` blocks, and one below `good` warns. */
  judge?: { least: number; good: number };
  /** Translate back, and warn of a segment that is less like its source than this. */
  leastSimilarity?: number;
}

export interface CheckResult extends Languages {
  /** How many pairs were compared. */
  segments: number;
  /** The mean of the LLM's scores. */
  score?: number;
  /** The mean likeness of the back-translations to the source. */
  similarity?: number;
  usage: Usage;
  findings: Finding[];
  warnings: Warning[];
}

/** The two files, and what has been made of them. */
interface Comparison {
  session: Session;
  request: CheckRequest;
  target: CheckedFile;
  pairs: Pair[];
  languages: Languages;
  usage: Usage;
}

const meanOf = (values: number[]) =>
  values.length > 0
    ? Number((values.reduce((sum, value) => sum + value) / values.length).toFixed(2))
    : undefined;

async function checkPairs({ session, request, target, pairs, languages }: Comparison): Promise<Finding[]> {
  const { glossary } = session.settings;
  const findTerms = createTermFinder(
    glossary ? await readGlossary(glossary) : [],
    languages.from,
    languages.to,
  );
  const findings: Finding[] = [];
  for (const pair of pairs) {
    request.signal?.throwIfAborted();
    const faults = [
      ...checkPlaceholders(pair),
      ...(await checkWording(pair, languages, findTerms(pair.source.text))),
    ];
    findings.push(...faults.map((fault) => ({ ...fault, ...target.locate(pair.target) })));
  }
  return findings;
}

async function checkScores({ session, request, target, pairs, languages, usage }: Comparison) {
  if (!request.judge) return { findings: [] };
  const { least, good } = request.judge;
  const [{ openLlm }, { judgePairs }] = await Promise.all([
    import("../language/llm.js"),
    import("./judge.js"),
  ]);
  const llm = await openLlm({ settings: session.settings, signal: request.signal });
  const judged = await judgePairs(
    llm,
    pairs.filter(({ source }) => hasWords(source.text)),
    languages,
  );
  addUsage(usage, llm.account.usage);
  const findings = judged
    .filter(({ score }) => score < Math.max(least, good))
    .map(
      ({ pair, score, reason }): Finding => ({
        rule: "judge",
        severity: score < least ? "block" : "warn",
        message: `Scored ${score} of 5. ${reason}`.trim(),
        ...target.locate(pair.target),
      }),
    );
  return { findings, score: meanOf(judged.map(({ score }) => score)) };
}

async function checkRoundTrips({ session, request, target, pairs, languages, usage }: Comparison) {
  const { leastSimilarity, signal, onProgress } = request;
  if (leastSimilarity === undefined) return { findings: [] };
  // A label of a word or two comes back as a synonym too often to tell anything.
  const sentences = pairs.filter(({ source }) => hasOrdinaryWords(source.text));
  const { trips, usage: spent } = await backTranslate(session, sentences, languages, { signal, onProgress });
  addUsage(usage, spent);
  const findings = trips
    .filter(({ similarity = -1 }) => similarity < leastSimilarity)
    .map(
      ({ pair, text, similarity = 0 }): Finding => ({
        rule: "back-translation",
        severity: "warn",
        message:
          text === undefined
            ? "The engine could not translate this back."
            : `It comes back as ${quoted(text)}, with a similarity of ${similarity.toFixed(2)}.`,
        ...target.locate(pair.target),
      }),
    );
  return { findings, similarity: meanOf(trips.flatMap(({ similarity }) => similarity ?? [])) };
}

async function readBoth(session: Session, request: CheckRequest) {
  const { settings } = session;
  const hooks = { signal: request.signal, onProgress: request.onProgress };
  const read = async (path: string, language?: string, targets?: string[]) =>
    readPassages(session, path, await readBytes(path, settings.max_file_mb), { ...hooks, language, targets });
  const target = await read(request.translation, request.to);
  const to = await languageOf(target);
  if (!to) throw new IsoglotError("usage", "The translation's language is unclear. Name it, as in --to es.");
  if (request.source === request.translation && !target.catalog?.bilingual)
    throw new IsoglotError(
      "usage",
      "Name the source and its translation. Only PO and XLIFF files hold both.",
    );
  const source = await read(request.source, sourceLanguageOf(settings), [to]);
  return { source, target, to };
}

/** Compares a translation with its source, whoever made it. */
export async function checkTranslation(session: Session, request: CheckRequest): Promise<CheckResult> {
  const { source, target, to } = await readBoth(session, request);
  const { pairs, findings } = pairPassages(source, target);
  const from = await languageOf({
    language: source.document.from,
    passages: pairs.map((pair) => pair.source),
  });
  // A copy of the source is detected as the source's language, which must not make it a good translation.
  const isCopy = !target.language && from !== undefined && isSameLanguage(from, to);
  if (isCopy) {
    const message = `The translation is in ${describeLanguage(to).name}, as the source is. If that is meant, pass --to.`;
    findings.push({ rule: "untranslated", severity: "block", message, ...target.locate() });
  }
  const warnings = [source, target].flatMap(({ path, document }) =>
    document.warnings.map((warning) => ({ ...warning, message: `${path}: ${warning.message}` })),
  );
  for (const { message, place } of warnings.filter(isLoss))
    findings.push({ rule: "unreadable", severity: "block", message, file: target.path, place });

  const comparison = { session, request, target, pairs, languages: { from, to }, usage: noUsage() };
  const { findings: low, score } = await checkScores(comparison);
  const { findings: drifted, similarity } = await checkRoundTrips(comparison);
  const own = await checkPairs({ ...comparison, languages: { from: isCopy ? undefined : from, to } });
  const all = [
    ...findings,
    ...own,
    ...checkHeadings(pairs, source, target),
    ...checkAnchors(source, target),
    ...low,
    ...drifted,
  ];
  all.sort(
    (a, b) =>
      Number(a.file === target.path) - Number(b.file === target.path) || (a.line ?? 0) - (b.line ?? 0),
  );
  const { usage } = comparison;
  return { from, to, segments: pairs.length, score, similarity, usage, findings: all, warnings };
}
