import {
  COMPARED_SCOPE,
  foldKey,
  hasWords,
  type Key,
  type KeySet,
  type PackageLayout,
  type RenderInput,
  SHEET_SCOPE,
  stripTags,
  type Translation,
  type Warning,
} from "@isoglot/model";
import { indexTexts, type SpliceTexts } from "../splice-with.js";
import { cut } from "./quoting.js";

/** Replaces a segment's translation, or with nothing takes it away. */
type Change = (id: string, translation?: Translation) => void;

/** What a key will say. Without `text` it stays in the source language. */
interface Decision {
  key: Key;
  source: string;
  text?: string;
  problem?: string;
}

/** Criteria read these as numbers, truth values or errors, however the cell is typed. */
const NOT_TEXT = /^(true|false|#.*[!?]|#n\/a|[\d.,]+e[+-]?\d+)$/i;

const TOO_LONG = "its list or formula would be longer than Excel allows";

function keySetsOf(layout: PackageLayout): KeySet[] {
  const nested = Object.values(layout.parts).flatMap((part) =>
    part.kind === "package" ? keySetsOf(part) : [],
  );
  return [...(layout.keys ?? []), ...nested];
}

function makeUsable(translation: string, source: string, key: Key): string {
  const breaks = source.includes("\n") ? /[^\P{Cc}\r\n]/gu : /\p{Cc}/gu;
  let text = translation.replace(breaks, " ").replace(/[\p{Cs}\ufffe\uffff]/gu, "");
  for (const character of key.forbidden ?? "") text = text.replaceAll(character, " ");
  if (text !== translation) text = text.replace(/ {2,}/g, " ");
  // As a criterion, a leading operator would be obeyed.
  if (key.scopes.includes(COMPARED_SCOPE) && !/^[=<>]/.test(source)) text = text.replace(/^[=<>\s]+/, "");
  text = cut(text.trim(), key.maxLength ?? text.length).trim();
  return key.scopes.includes(SHEET_SCOPE) ? text.replace(/^['\s]+|['\s]+$/g, "") : text;
}

function propose(
  key: Key,
  { segments, translations }: SpliceTexts,
  overflowing: ReadonlySet<string>,
): Decision {
  const source = stripTags(segments.get(key.segments[0] ?? "")?.text ?? "").trim();
  const answer = key.segments.map((id) => translations[id]?.text).find((text) => text !== undefined);
  if (answer === undefined) return { key, source };
  if (key.segments.some((id) => overflowing.has(id))) {
    return { key, source, problem: TOO_LONG };
  }
  const translation = stripTags(answer).trim();
  if (translation === source) return { key, source, text: source };
  const text = makeUsable(translation, source, key);
  if (!text || (key.scopes.includes(COMPARED_SCOPE) && (!hasWords(text) || NOT_TEXT.test(text)))) {
    return { key, source, problem: `"${translation}" would not work in its place` };
  }
  const problem = text === translation ? undefined : `"${translation}" is not allowed in its place`;
  return { key, source, text, problem };
}

/** Numbers the translations that meet another key. Keys that do not change have the older right. */
function keepApart(decisions: Decision[], set: KeySet): void {
  const entry = (scope: string, text: string) => `${scope}\n${foldKey(text)}`;
  const used = new Set(
    Object.entries(set.taken).flatMap(([scope, texts]) => texts.map((text) => entry(scope, text))),
  );
  const lastNumber = new Map<string, number>();
  const stays = ({ source, text = source }: Decision) => foldKey(text) === foldKey(source);
  for (const { key, source } of decisions.filter(stays)) {
    for (const scope of key.scopes) used.add(entry(scope, source));
  }
  for (const decision of decisions.filter((each) => !stays(each))) {
    const { key, text: wanted = "" } = decision;
    let text = wanted;
    while (key.scopes.some((scope) => used.has(entry(scope, text)))) {
      const counter = entry(key.scopes.join(), wanted);
      const number = (lastNumber.get(counter) ?? 1) + 1;
      lastNumber.set(counter, number);
      // Brackets would make a regular expression of a key in an OpenDocument workbook.
      const suffix = key.forbidden?.includes("(") ? ` ${number}` : ` (${number})`;
      text = cut(wanted, (key.maxLength ?? Number.POSITIVE_INFINITY) - suffix.length).trimEnd() + suffix;
      decision.problem = `"${wanted}" already stands for something else`;
    }
    decision.text = text;
    for (const scope of key.scopes) used.add(entry(scope, text));
  }
}

function decide(set: KeySet, texts: SpliceTexts, overflowing = new Set<string>()): Decision[] {
  const decisions = set.keys.map((key) => propose(key, texts, overflowing));
  keepApart(decisions, set);
  const lengths = new Map(
    decisions.flatMap(({ key, source, text = source }) =>
      key.segments.map((id) => [id, text.length] as const),
    ),
  );
  const sourceOf = (id: string) => stripTags(texts.segments.get(id)?.text ?? "");
  const lengthOf = (id: string) =>
    lengths.get(id) ??
    stripTags((!overflowing.has(id) && texts.translations[id]?.text) || sourceOf(id)).length;
  const tooLong = set.lists
    .filter(({ segments, room }) => segments.reduce((sum, id) => sum + lengthOf(id), 0) > room)
    .flatMap(({ segments }) =>
      segments.filter((id) => !overflowing.has(id) && lengthOf(id) > sourceOf(id).length),
    );
  if (tooLong.length > 0) return decide(set, texts, new Set([...overflowing, ...tooLong]));
  // A formula's string that nothing compares is no key, but stays in the same way.
  const others = [...overflowing].filter((id) => !lengths.has(id));
  const kept = others.map((id) => ({
    key: { segments: [id], scopes: [] },
    source: sourceOf(id),
    problem: TOO_LONG,
  }));
  return [...decisions, ...kept];
}

function apply({ key, source, text, problem }: Decision, texts: SpliceTexts, change: Change): Warning[] {
  const { segments } = texts;
  const warnings: Warning[] = [];
  const warn = (code: Warning["code"], segment: string, message: string) =>
    warnings.push({ code, message, segment, place: segments.get(segment)?.place });
  const [first = ""] = key.segments;
  if (problem && text) warn("translation-adjusted", first, `"${source}" became "${text}": ${problem}.`);
  if (problem && !text) warn("text-kept", first, `"${source}" was not translated: ${problem}.`);
  for (const id of key.segments) {
    const own = texts.translations[id];
    const tagged = segments.get(id)?.text ?? "";
    const [, before = "", after = ""] = /^(\s*).*?(\s*)$/s.exec(stripTags(tagged)) ?? [];
    // Only a spelling that differs in case may differ in case afterwards: a column's name must equal its header.
    const fold = (words: string) => (stripTags(tagged).trim() === source ? words : words.toLowerCase());
    if (text === undefined) {
      if (own) change(id);
    } else if (fold(stripTags(own?.text ?? "")) !== fold(before + text + after)) {
      change(id, { origin: "provider", ...own, text: before + text + after });
      if (tagged !== stripTags(tagged)) {
        warn("formatting-lost", id, `"${text}" must read alike everywhere, and lost its mixed formatting.`);
      }
    }
  }
  return warnings;
}

/**
 * Makes the translations of a workbook's keys usable: every spelling of a key reads alike,
 * two keys never become one, and each obeys the rules of the places that hold it.
 */
export function settleKeys(input: RenderInput<PackageLayout>): { texts: SpliceTexts; warnings: Warning[] } {
  const texts = indexTexts(input.segments, input.translations);
  // The caller's translations are copied only once one changes, since there can be a million.
  const change: Change = (id, translation) => {
    if (texts.translations === input.translations) texts.translations = { ...input.translations };
    if (translation) texts.translations[id] = translation;
    else delete texts.translations[id];
  };
  const warnings = keySetsOf(input.layout).flatMap((set) =>
    decide(set, texts).flatMap((decision) => apply(decision, texts, change)),
  );
  return { texts, warnings };
}
