import { describeLanguage, isSameLanguage, stripTags, type WarningCode } from "@isoglot/model";
import { hasOrdinaryWords, splitSentences } from "@isoglot/text";
import { isWrittenIn, runSoftChecks } from "@isoglot/translator";
import type { TermRule } from "@isoglot/translator/glossary";
import { wordsOf } from "@isoglot/translator/glossary";
import { type Fault, quoted } from "./findings.js";
import type { Pair } from "./pair-passages.js";

export interface Languages {
  from?: string;
  to: string;
}

const SOFT_CHECKS: Partial<Record<WarningCode, Pick<Fault, "rule" | "severity">>> = {
  unchanged: { rule: "untranslated", severity: "block" },
  "wrong-language": { rule: "mixed-language", severity: "block" },
  "numbers-changed": { rule: "numbers-changed", severity: "block" },
  "odd-length": { rule: "odd-length", severity: "warn" },
  "glossary-miss": { rule: "glossary-miss", severity: "warn" },
};

/** Fewer words in a row may be a name or a borrowed phrase. */
const COPIED_WORDS = 6;
const LONGEST_REPEAT = 30;

/** What is quoted is often meant to stay: a title, a label on the screen. */
const QUOTATION = /"[^"]*"|“[^”]*”|„[^“]*“|«[^»]*»|「[^」]*」/g;

function findCopiedRun(source: string, target: string): string | undefined {
  const copied = wordsOf(source).join(" ");
  // Only spaces part the words of a phrase. A list of names has commas.
  for (const clause of target.replace(QUOTATION, ".").split(/[^\p{L}\p{M}\s'’-]+/u)) {
    const words = wordsOf(clause);
    for (let start = 0; start + COPIED_WORDS <= words.length; start++) {
      const run = words.slice(start, start + COPIED_WORDS).join(" ");
      if (copied.includes(run) && hasOrdinaryWords(run)) return run;
    }
  }
  return undefined;
}

/** Letters of a script that is neither the target's nor Latin. A few may be a name that the source has too. */
function findStrayScript(source: string, target: string, to: string): string | undefined {
  const { script } = describeLanguage(to);
  const runs =
    target.replace(QUOTATION, " ").match(/[^\P{L}\p{sc=Latin}\p{sc=Common}][^\p{sc=Latin}\P{L}]+/gu) ?? [];
  const isName = (run: string) => source.includes(run) && !hasOrdinaryWords(run);
  return runs.find((run) => !isWrittenIn(run, script) && !isName(run));
}

async function findMixture(
  source: string,
  target: string,
  { from, to }: Languages,
): Promise<string | undefined> {
  if (from && isSameLanguage(from, to)) return undefined;
  const copied = findCopiedRun(source, target);
  if (copied) return `${quoted(copied)} is still in the source language.`;
  const stray = findStrayScript(source, target, to);
  if (stray) return `${quoted(stray)} is not in the script of ${describeLanguage(to).name}.`;
  const sentences = splitSentences(target);
  for (const answer of sentences.length > 1 ? sentences : []) {
    const doubts = await runSoftChecks({ source: "", answer, from, to, terms: [], detect: true });
    if (doubts.some(({ code }) => code === "wrong-language"))
      return `${quoted(answer)} is not in ${describeLanguage(to).name}.`;
  }
  return undefined;
}

/** A phrase that follows itself: twice if it is long, else more often than a language doubles its words. */
function findRepeat(text: string): string | undefined {
  const words = wordsOf(text.toLowerCase()).filter((word) => /\p{L}/u.test(word));
  for (let length = 1; length <= Math.min(LONGEST_REPEAT, words.length / 2); length++) {
    let matched = 0;
    for (let index = length; index < words.length; index++) {
      matched = words[index] === words[index - length] ? matched + 1 : 0;
      if (matched < length) continue;
      const phrase = words.slice(index + 1 - length, index + 1);
      const isUnspaced = phrase.every((word) => word.length === 1);
      const copies = length >= (isUnspaced ? 8 : 4) ? 1 : length > 1 ? 2 : 3;
      if (matched >= length * copies) return phrase.join(isUnspaced ? "" : " ");
    }
  }
  return undefined;
}

/** The translator's own soft checks, and those that look inside a paragraph. */
export async function checkWording(pair: Pair, languages: Languages, terms: TermRule[]): Promise<Fault[]> {
  const [source, target] = [stripTags(pair.source.text, " "), stripTags(pair.target.text, " ")];
  const checked = { source: pair.source.text, answer: pair.target.text, terms, detect: true };
  const faults = (await runSoftChecks({ ...checked, ...languages })).flatMap(({ code, message }): Fault[] => {
    const kind = SOFT_CHECKS[code];
    return kind
      ? [{ ...kind, message: code === "unchanged" ? `${quoted(target)} is not translated.` : message }]
      : [];
  });
  if (source === target) return faults;
  const mixture = faults.some(({ rule }) => rule === "mixed-language")
    ? undefined
    : await findMixture(source, target, languages);
  if (mixture) faults.push({ rule: "mixed-language", severity: "block", message: mixture });
  const repeat = findRepeat(target);
  if (repeat && !findRepeat(source))
    faults.push({ rule: "repeated-phrase", severity: "block", message: `${quoted(repeat)} is repeated.` });
  return faults;
}
