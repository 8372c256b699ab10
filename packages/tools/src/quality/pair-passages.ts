import { type Catalog, leavesOf } from "@isoglot/extractors/messages";
import { groupBy } from "@isoglot/model";
import { alignPassages } from "./align.js";
import { findChoiceFault } from "./check-placeholders.js";
import { type Finding, quoted } from "./findings.js";
import {
  type CheckedFile,
  entryPassage,
  formsOf,
  messagesOf,
  type Passage,
  translationsOf,
} from "./passages.js";

export interface Pair {
  source: Passage;
  target: Passage;
  /** A plural form that may spell its count out, or gain one. */
  isCounted?: boolean;
}

export interface Pairing {
  pairs: Pair[];
  /** What has no counterpart. */
  findings: Finding[];
}

const wordsOf = ({ text, literals }: Passage) =>
  quoted(text.replace(/<\/?g\d+>|(<x\d+\/>)/g, (tag, atom) => (atom ? (literals.get(tag) ?? " ") : "")));

/** The key of the message that a plural form belongs to. */
const stemOf = (key: string) => key.replace(/[._](zero|one|two|few|many|other)$/, "");

function missing(passage: Passage, file: CheckedFile): Finding {
  const rule = passage.role === "heading" ? "heading" : "missing";
  const message = `${rule === "heading" ? "The heading " : ""}${wordsOf(passage)} has no translation.`;
  return { rule, severity: "block", message, ...file.locate(passage) };
}

function extra(passage: Passage, file: CheckedFile): Finding {
  const [rule, severity] =
    passage.role === "heading" ? (["heading", "block"] as const) : (["extra", "warn"] as const);
  const message = `${rule === "heading" ? "The heading " : ""}${wordsOf(passage)} has no counterpart in the source.`;
  return { rule, severity, message, ...file.locate(passage) };
}

function pairInOrder(source: CheckedFile, target: CheckedFile): Pairing {
  const { pairs, findings }: Pairing = { pairs: [], findings: [] };
  for (const step of alignPassages(source.passages, target.passages)) {
    if (step.source && step.target) pairs.push({ source: step.source, target: step.target });
    else if (step.source) findings.push(missing(step.source, source));
    else if (step.target) findings.push(extra(step.target, target));
  }
  return { pairs, findings };
}

function byKey({ passages }: CheckedFile): Map<string | undefined, Passage[]> {
  const groups = groupBy(passages, ({ key }) => key);
  groups.delete(undefined);
  return groups;
}

const formOf = ({ meaning }: Passage) => meaning?.replace(/, as for [^;]*/g, "");

/** The passages of one key: its paragraphs, or its plural forms, which need not be as many in both. */
function pairForms(sources: readonly Passage[], targets: readonly Passage[]): Pair[] {
  return targets.flatMap((target, index) => {
    const sameForm = target.meaning ? sources.filter((source) => formOf(source) === formOf(target)) : [];
    const source = sameForm.length === 1 ? sameForm[0] : (sources[index] ?? sources.at(-1));
    return source ? { source, target, isCounted: /plural form "(?!other)/.test(source.meaning ?? "") } : [];
  });
}

function pairByKey(source: CheckedFile, target: CheckedFile, catalogs: [Catalog, Catalog]): Pairing {
  const [sourceEntries, targetEntries] = catalogs.map(
    ({ root }) => new Map(leavesOf(root).map((leaf) => [leaf.key, leaf])),
  );
  const [sources, targets] = [byKey(source), byKey(target)];
  const { pairs, findings }: Pairing = { pairs: [], findings: [] };
  for (const [key = "", group] of sources) {
    // One language may give a single text where the other has plural forms.
    const stem = stemOf(key);
    const otherKey = [stem, `${key}.other`, `${key}_other`].find((each) => targets.has(each));
    if (otherKey && !targetEntries?.has(key)) {
      if (key === stem || key.endsWith("other")) pairs.push(...pairForms(group, targets.get(otherKey) ?? []));
      continue;
    }
    const entry = targetEntries?.get(key);
    const value = entry?.string?.text.trim();
    // An extractor passes over a value that looks like no message, as a broken one may.
    const translated = targets.get(key) ?? (entry && value ? [entryPassage(entry, value)] : []);
    const fault = value && findChoiceFault(sourceEntries?.get(key)?.string?.text ?? "", value);
    if (fault) {
      findings.push({ ...fault, ...target.locate(translated[0]) });
      continue;
    }
    pairs.push(...pairForms(group, translated));
    const lost = group[translated.length];
    if (!lost) continue;
    const isForm =
      lost.meaning?.includes("plural form") && (translated.length > 0 || !sourceEntries?.has(key));
    if (!isForm) findings.push(missing(lost, source));
    else {
      const message = "The target language has more plural forms than the translation gives.";
      findings.push({
        rule: "plural-form",
        severity: "warn",
        message,
        ...target.locate(translated[0]),
        place: key,
      });
    }
  }
  const known = new Set([...(sourceEntries?.keys() ?? [])].map(stemOf));
  for (const [key = "", [first]] of targets) {
    if (first && !known.has(stemOf(key))) findings.push(extra(first, target));
  }
  return { pairs, findings };
}

/** Each entry is compared with the source that it holds itself. The source file shows which entries there should be. */
function pairBilingual(source: CheckedFile, target: CheckedFile, catalog: Catalog): Pairing {
  const { pairs, findings }: Pairing = { pairs: [], findings: [] };
  const entries = messagesOf(catalog);
  for (const entry of entries) {
    const sources = formsOf(entry.source).map((form) => entryPassage(entry, form));
    const targets = translationsOf(entry, catalog);
    if (targets.length === 0)
      findings.push(...sources.slice(0, 1).map((passage) => missing(passage, target)));
    const forms = targets.length === 1 ? sources.slice(-1) : sources;
    pairs.push(...pairForms(forms, targets).map((pair) => ({ ...pair, isCounted: sources.length > 1 })));
  }
  const names = new Set(entries.map(({ name }) => name));
  for (const entry of source.catalog?.bilingual ? messagesOf(source.catalog) : []) {
    if (!names.has(entry.name))
      findings.push(missing(entryPassage(entry, formsOf(entry.source)[0] ?? ""), source));
  }
  return { pairs, findings };
}

export function pairPassages(source: CheckedFile, target: CheckedFile): Pairing {
  if (target.catalog?.bilingual) return pairBilingual(source, target, target.catalog);
  if (source.catalog && target.catalog) return pairByKey(source, target, [source.catalog, target.catalog]);
  return pairInOrder(source, target);
}
