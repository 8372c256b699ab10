import { describeLanguage, isSameLanguage, once, stripTags, type Warning } from "@isoglot/model";
import { hasOrdinaryWords } from "@isoglot/text";
import { findGlossaryMisses, type TermRule } from "../glossary/rules.js";

export interface Checked {
  source: string;
  answer: string;
  from?: string;
  to: string;
  terms: readonly TermRule[];
  /** Whether to load the language detector, which is worth its time only where the engine can be asked again. */
  detect: boolean;
}

/** ISO 15924 codes that stand for several of Unicode's scripts, or go by another name there. */
const UNICODE_SCRIPTS: Record<string, string[]> = {
  Jpan: ["Hani", "Hira", "Kana"],
  Kore: ["Hang", "Hani"],
  Hans: ["Hani"],
  Hant: ["Hani"],
  Aran: ["Arab"],
};

const scriptPatterns = new Map<string, RegExp>();

export function isWrittenIn(text: string, script: string): boolean {
  if (!scriptPatterns.has(script)) {
    const classes = (UNICODE_SCRIPTS[script] ?? [script]).map((name) => `\\p{sc=${name}}`);
    try {
      scriptPatterns.set(script, new RegExp(classes.join("|"), "u"));
    } catch {
      scriptPatterns.set(script, /./);
    }
  }
  return scriptPatterns.get(script)?.test(text) ?? true;
}

/** A CJK character says about as much as two or three letters. */
const weightOf = (text: string) =>
  text.length + 1.5 * (text.match(/[\u2e80-\u9fff\uac00-\ud7af]/g)?.length ?? 0);

function hasOddLength(source: string, answer: string): boolean {
  const [a, b] = [weightOf(source), weightOf(answer)];
  return b > 3 * a + 30 || (a > 40 && b < a / 3.5);
}

/** Unicode sets each script's digits in a row, from a code point that ends in 0 or 6. */
function digitValue(digit: string): string {
  const code = digit.codePointAt(0) ?? 0;
  return String((code - (code >= 0x966 && code <= 0xdef ? 6 : 0)) % 16);
}

/** Without separators, since 1,000.5 is rightly 1.000,5 or 1 000,5 elsewhere. */
function digitsOf(text: string): string {
  return text.replace(/[^\P{Nd}0-9]/gu, digitValue).replace(/(?<=\d)[.,'’٫٬\s](?=\d)/g, "");
}

function missingNumbers(source: string, answer: string): string[] {
  if (!/\p{Nd}/u.test(source)) return [];
  // These rightly change: 5 million is 500万, and 3:30 pm is 15:30.
  if (/\d\s*[万萬億亿千만억]/.test(source + answer)) return [];
  const numbers = source.replace(/\d[\d:.]{0,7}\s?[ap]\.?m\b/gi, "").match(/\p{Nd}+(?:[.,]\p{Nd}+)*/gu) ?? [];
  const given = digitsOf(answer);
  const counts = (text: string) => text.match(/\p{Nd}+/gu)?.length ?? 0;
  return numbers.filter((number) => {
    const digits = digitsOf(number).replace(/^0+/, "");
    // A small number may have been spelt out, unless another stands in its place.
    return !given.includes(digits) && (Number(digits) > 12 || counts(answer) >= counts(source));
  });
}

const loadDetector = once(() => import("@isoglot/text/language"));
/** In characters. The language of a shorter answer cannot be told. */
const LEAST_DETECTED = 60;

/** Loads what the checks on an LLM's answers to these texts will need. */
export async function prepareSoftChecks(sources: readonly string[]): Promise<void> {
  if (sources.some(({ length }) => length >= LEAST_DETECTED))
    await (await loadDetector()).prepareToFindLanguages();
}

async function wrongLanguage(answer: string, { from, to, detect }: Checked): Promise<string | undefined> {
  const target = describeLanguage(to);
  if (!hasOrdinaryWords(answer)) return undefined;
  if (!isWrittenIn(answer, target.script)) return `The translation is not in the script of ${target.name}.`;
  if (!detect || answer.length < LEAST_DETECTED) return undefined;
  const other = await (await loadDetector()).findOtherLanguage(answer, to, from);
  return other && `The translation seems to be in ${describeLanguage(other).name}, not ${target.name}.`;
}

/** What looks wrong with an answer whose tags are right. */
export async function runSoftChecks(checked: Checked): Promise<Warning[]> {
  const { from, to, terms } = checked;
  const [source, answer] = [stripTags(checked.source, " "), stripTags(checked.answer, " ")];
  const misses = findGlossaryMisses(terms, stripTags(checked.answer));
  const warnings = misses.map((message): Warning => ({ code: "glossary-miss", message }));
  if (source === answer) {
    const isExpected = !hasOrdinaryWords(source) || (from !== undefined && isSameLanguage(from, to));
    return isExpected
      ? warnings
      : [...warnings, { code: "unchanged", message: "The text came back unchanged." }];
  }
  if (hasOddLength(source, answer)) {
    const message = `The translation has ${answer.length} characters for the source's ${source.length}.`;
    warnings.push({ code: "odd-length", message });
  }
  const numbers = missingNumbers(source, answer);
  if (numbers.length > 0) {
    warnings.push({ code: "numbers-changed", message: `The translation lacks ${numbers.join(" and ")}.` });
  }
  const message = await wrongLanguage(answer, checked);
  return message ? [...warnings, { code: "wrong-language", message }] : warnings;
}
