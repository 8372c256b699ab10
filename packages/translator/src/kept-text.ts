// What no engine is shown: placeholders, the user's own patterns, and the names that a glossary keeps.
import type { Segment, Settings } from "@isoglot/model";
import { needsTranslating, type Protected, protect, protectNames } from "@isoglot/text";
import type { Unit } from "./job.js";
import { keyWithKept } from "./memory/keys.js";
import type { Tally } from "./tally.js";

/** Gives each segment as a provider is to see it. */
export type Protector = (segments: readonly Segment[]) => Promise<Protected[]>;

/** Throws where one of the user's patterns is not valid. */
export async function openProtector({
  protect: patterns = [],
}: Pick<Settings, "protect">): Promise<Protector> {
  const find =
    patterns.length > 0 ? (await import("@isoglot/text/patterns")).openPatterns(patterns) : undefined;
  return async (segments) => {
    const found = await find?.(segments.map(({ text }) => text));
    return segments.map(({ text, accessMark }, index) =>
      protect(text, { ranges: found?.[index], accessMark }),
    );
  };
}

function withNamesHidden(unit: Unit): Unit {
  const isKept = ({ source, target }: Unit["terms"][number]) => source === target;
  const names = unit.terms.filter(isKept).map(({ source }) => source);
  if (names.length === 0) return unit;
  const others = unit.terms.flatMap((rule) => (isKept(rule) ? [] : rule.source));
  const source = protectNames(unit.source, names, others);
  const hidden = new Set([...source.literals.values()].map((literal) => literal.toUpperCase()));
  const terms = unit.terms.map((rule) =>
    isKept(rule) && hidden.has(rule.source.toUpperCase()) ? { ...rule, isHidden: true } : rule,
  );
  return { ...unit, source, terms };
}

/** Hides the kept names of each unit, and gives those that still have words. */
export function setAsideKept(units: readonly Unit[], tally: Tally): Unit[] {
  return units.flatMap((found) => {
    const unit = withNamesHidden(found);
    const { key } = unit;
    const { kept, accessKey } = unit.source;
    if (kept) unit.key = keyWithKept(unit.key, kept);
    // An answer from before access keys were taken out translates the halves of the word that held one.
    if (accessKey && /\p{L}[&_]\p{L}/u.test(unit.segment.text))
      unit.key = keyWithKept(unit.key, [accessKey.mark]);
    if (unit.key !== key) unit.formerKey = undefined;
    if (unit === found || needsTranslating(unit.source)) return [unit];
    for (const segment of unit.segments)
      tally.add(segment, "skipped", { text: segment.text, origin: "existing" });
    return [];
  });
}
