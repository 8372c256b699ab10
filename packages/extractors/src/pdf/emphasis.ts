import { groupBy } from "@isoglot/model";
import { near } from "@isoglot/page/geometry";
import type { Character } from "./characters.js";
import { typefaceOf } from "./typeface.js";

const REGULAR = 400;
/** Of a family's letters: so many in a lighter weight make a medium one stand out, and so many a regular one. */
const LIGHTER_SHARE = { medium: 0.15, regular: 0.5 };
/** Of the size of the full capitals. */
const [SMALLEST_CAPITAL, LARGEST_CAPITAL] = [0.62, 0.87];
/** In ems. */
const SAME = 0.03;

/** Stand-in fonts have two weights. Whatever is heavier than the page's text in its family gets the heavier. */
export function markHeavier(characters: readonly Character[]): void {
  const byFace = groupBy(characters, ({ source }) => typefaceOf(source.font));
  for (const faces of groupBy(byFace.keys(), ({ stem }) => stem).values()) {
    const count = (some: typeof faces) =>
      some.reduce((sum, face) => sum + (byFace.get(face)?.length ?? 0), 0);
    for (const face of faces.filter(({ weight, bold }) => weight >= REGULAR && !bold)) {
      const lighter = count(faces.filter(({ weight }) => weight < face.weight)) / count(faces);
      if (lighter < LIGHTER_SHARE[face.weight > REGULAR ? "medium" : "regular"]) continue;
      for (const character of byFace.get(face) ?? []) character.bold = true;
    }
  }
}

const isCased = ({ text, symbol }: Character) => !symbol && /^\p{LC}+$/u.test(text);

/**
 * Word processors make small capitals from capitals of a smaller size. They become the small letters that
 * they stand for, at the size of their word. Takes a line from left to right, with its spaces marked.
 */
export function markSmallCapitals(line: readonly Character[]): void {
  const at = line.findIndex((small, index) => {
    const capital = line[index - 1];
    if (
      !capital ||
      small.spaced ||
      small.size > capital.size * LARGEST_CAPITAL ||
      small.size < capital.size * SMALLEST_CAPITAL
    )
      return false;
    return (
      isCased(small) &&
      isCased(capital) &&
      /\p{Lu}/u.test(capital.text) &&
      near(small.baseline, capital.baseline, small.size * SAME)
    );
  });
  const [capital, model] = [line[at - 1], line[at]];
  if (!capital || !model) return;
  const [full, small, { font }] = [capital.size, model.size, model.source];
  const isSmall = (each: Character | undefined) =>
    each?.source.font === font &&
    near(each.size, small, small * SAME) &&
    near(each.baseline, model.baseline, small * SAME);
  const marked = line.filter(
    (each, index) =>
      isSmall(each) ||
      (near(each.size, full, full * SAME) && isSmall(line[index + 1]) && !line[index + 1]?.spaced),
  );
  const smalls = new Set(marked.filter(isSmall));
  for (const character of marked) {
    character.smallCaps = true;
    if (smalls.has(character))
      Object.assign(character, {
        text: character.text.toLowerCase(),
        size: full,
        top: capital.top,
        bottom: capital.bottom,
      });
  }
  // A word of full capitals, or a lone one, among small capitals needs no tag of its own.
  const [first, last] = [line.indexOf(marked[0] as Character), line.indexOf(marked.at(-1) as Character)];
  const isAllCapitals = line.every((each) => each.smallCaps || !/\p{Ll}/u.test(each.text));
  for (const [index, character] of line.entries())
    if ((isAllCapitals || (index > first && index < last)) && !/\p{Ll}/u.test(character.text))
      character.smallCaps = true;
}
