import {
  hasWords,
  parseInline,
  printInline,
  type Segment,
  type Translations,
  type Warning,
} from "@isoglot/model";
import { type Protected, restore } from "@isoglot/text";
import { runSoftChecks } from "@isoglot/translator";
import { type Approval, findEditFault } from "@isoglot/translator/memory";
import { fingerprintOf, type Piece, printTarget } from "./read-inline.js";
import type { Unit } from "./read-units.js";
import { retag, unitTextOf } from "./unit-text.js";

export interface MatchedUnits {
  translations: Translations;
  /** The translations that a person has confirmed. */
  confirmed: Approval[];
  counts: { total: number; translated: number; untranslated: number };
  /** Units whose source text the file does not hold. */
  strays: Unit[];
  warnings: Warning[];
}

/** Ids follow the order of a file, so after a change to it a unit is found by its text. */
function unitFinder(units: readonly Unit[]) {
  const byId = new Map<string, Unit>();
  const byText = new Map<string, Unit>();
  for (const unit of units) {
    const text = fingerprintOf(unit.source);
    byId.set(`${unit.id} ${text}`, unit);
    if (!byText.get(text)?.target) byText.set(text, unit);
  }
  return (id: string, text: string) => byId.get(`${id} ${text}`) ?? byText.get(text);
}

const lineEndsIn = (pieces: readonly Piece[]) =>
  pieces.flatMap((piece) => (piece.kind === "text" && piece.text.match(/\n/g)) || []).length;

function targetText({ source }: Unit, target: readonly Piece[], own: Protected): string {
  const tags = parseInline(own.text).flatMap((token) => (token.kind === "text" ? [] : printInline([token])));
  const text = printTarget(source, target, tags);
  // Line ends that the source has gained are a pretty-printer's, and so are the target's.
  const isIndented = lineEndsIn(source) > lineEndsIn([{ kind: "text", text: own.text }]);
  return retag(own, isIndented ? text.replace(/\s*\n\s*/g, " ") : text);
}

function readTarget(unit: Unit | undefined, own: Protected): { text: string } | { fault: string } {
  if (!unit) return { fault: "The XLIFF has no unit with this text" };
  if (!unit.target) return { fault: `Unit ${unit.id} is not translated` };
  const text = targetText(unit, unit.target, own);
  const fault = findEditFault(own.text, text)
    ?.replace("<x0/>", "a tag")
    .replace(/<(\/?[gx])(\d+)(\/?)>/, (_, name, id, slash) => `<${name} id="${id}"${slash}>`);
  return fault ? { fault: `Unit ${unit.id} cannot be used, since ${fault}` } : { text };
}

/** Gives each segment the translation of the unit that has its text. */
export async function matchUnits(
  segments: readonly Segment[],
  units: readonly Unit[],
  languages: { from?: string; to: string },
): Promise<MatchedUnits> {
  const find = unitFinder(units);
  const translations: Translations = {};
  const confirmed: Approval[] = [];
  const warnings: Warning[] = [];
  const counts = { total: 0, translated: 0, untranslated: 0 };
  const texts = new Set<string>();
  for (const segment of segments) {
    const { id, place } = segment;
    const warn = (warning: Warning) => warnings.push({ ...warning, place, segment: id });
    const own = unitTextOf(segment);
    if (!hasWords(own.text)) {
      translations[id] = { text: segment.text, origin: "existing" };
      continue;
    }
    const fingerprint = fingerprintOf(parseInline(own.text));
    texts.add(fingerprint);
    const unit = find(id, fingerprint);
    const target = readTarget(unit, own);
    counts.total++;
    counts["fault" in target ? "untranslated" : "translated"]++;
    if ("fault" in target) {
      warn({ code: "segment-failed", message: `${target.fault}, so the source text stays.` });
      continue;
    }
    const text = restore(own, target.text);
    translations[id] = { text, origin: "approved" };
    const doubts = await runSoftChecks({
      source: own.text,
      answer: target.text,
      ...languages,
      terms: [],
      detect: false,
    });
    doubts.forEach(warn);
    if (own.text.match(/<g\d+>/g)?.some((tag) => !target.text.includes(tag)))
      warn({
        code: "formatting-lost",
        message: "The translation leaves out some of the source's formatting.",
      });
    // Some tools fill every open target with a copy of its source.
    if (!unit?.isDraft && text !== segment.text) confirmed.push({ segment, text });
  }
  const strays = units.filter(({ source }) => !texts.has(fingerprintOf(source)));
  return { translations, confirmed, counts, strays, warnings };
}
