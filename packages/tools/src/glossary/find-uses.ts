import { groupBy, type Range } from "@isoglot/model";
import { protect } from "@isoglot/text";
import type { Origin } from "../quality/origins.js";
import type { CheckedFile, Passage } from "../quality/passages.js";
import {
  ATOM_FILLER,
  findAmong,
  SPAN_FILLER,
  type Variant,
  type VariantMatch,
  variantSieve,
} from "./variants.js";

/** A forbidden variant in a passage. The match's own range is in the passage's text. */
export interface Use extends VariantMatch {
  passage: Passage;
  /** Where it stands in a text file. Absent where escapes or entities spell it otherwise there. */
  inFile?: Range;
}

const fillerFor = (tag: string) => (tag.startsWith("<x") ? ATOM_FILLER : SPAN_FILLER);

export const withoutTags = (text: string) =>
  text.replace(/<\/?g\d+>|<x\d+\/>/g, (tag) => fillerFor(tag).repeat(tag.length));

/** The passages' own stretch of the file, with all but their words covered. Every offset stays as it is. */
function wordsAt({ start, end, markup }: Origin, passages: readonly Passage[], file: string): string {
  let text = file.slice(start, end);
  for (const range of markup) {
    const [from, to] = [Math.max(0, range.start - start), Math.min(text.length, range.end - start)];
    if (from < to) text = text.slice(0, from) + SPAN_FILLER.repeat(to - from) + text.slice(to);
  }
  // A message's placeholders have no ranges, and are known by their text.
  const literals = passages.flatMap(({ segment, literals: own }) =>
    markup.length > 0 && segment ? [...protect(segment.text).literals] : [...own],
  );
  for (const [tag, literal] of literals.sort((a, b) => b[1].length - a[1].length)) {
    if (/\p{L}/u.test(literal)) text = text.replaceAll(literal, fillerFor(tag).repeat(literal.length));
  }
  return text.replace(/\\[nrt]/g, ATOM_FILLER.repeat(2));
}

/** The forms of a plural share one stretch of the file, and may repeat the words around them. */
function byOrigin(passages: readonly Passage[]): Passage[][] {
  const groups = groupBy(passages, (passage) =>
    passage.origin ? `${passage.origin.start}-${passage.origin.end}` : passage,
  );
  return [...groups.values()];
}

export function findUses(file: CheckedFile, variants: readonly Variant[]): Use[] {
  const sieve = variantSieve(variants);
  // Front matter is a site's settings, and the only part of Markdown with keys.
  const isMarkdown = /^text\/(markdown|mdx)$/.test(file.document.mime);
  const passages = file.passages.filter(({ key }) => !isMarkdown || key === undefined);
  return byOrigin(passages).flatMap((group) => {
    const uses = group.flatMap((passage): Use[] => {
      const words = withoutTags(passage.text);
      return findAmong(sieve(words), words).map((match) => ({ ...match, passage }));
    });
    const [first] = uses;
    const origin = first?.passage.origin;
    if (!first || !origin || !file.origins) return uses;
    const used = [...new Set(uses.map(({ variant }) => variant))];
    const written = findAmong(used, wordsAt(origin, group, file.origins.text));
    const isSure = group.length > 1 ? written.length > 0 : written.length === uses.length;
    if (!isSure) return uses;
    return written.map(({ start, end, ...match }, index): Use => {
      const use = (group.length > 1 ? uses.find(({ found }) => found === match.found) : uses[index]) ?? first;
      const replacement = use.replacement === undefined ? undefined : match.replacement;
      return {
        ...use,
        ...match,
        replacement,
        inFile: { start: origin.start + start, end: origin.start + end },
      };
    });
  });
}
