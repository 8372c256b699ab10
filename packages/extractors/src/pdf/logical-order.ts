import { hasRightToLeftLetter } from "@isoglot/text";
import type { Character } from "./characters.js";

const STRONG = /[\p{L}\p{N}]/u;
const MIRRORS: Record<string, string> = { "(": ")", ")": "(", "[": "]", "]": "[", "«": "»", "»": "«" };

const runsLeftward = ({ text }: Pick<Character, "text">) => hasRightToLeftLetter(text);

export function isRightToLeft(characters: readonly Pick<Character, "text">[]): boolean {
  const leftward = characters.filter(runsLeftward).length;
  // Right-to-left text quotes Latin far more often than the other way round.
  return leftward > 0 && leftward * 3 > characters.filter(({ text }) => /\p{L}/u.test(text)).length;
}

/** Reverses each stretch that runs against the line, with the spaces and signs inside it. */
function turnStretches(
  order: Character[],
  against: (character: Character) => boolean,
  rightToLeft: boolean,
): void {
  for (let start = 0; start < order.length; start++) {
    if (!against(order[start] as Character)) continue;
    let end = start;
    for (let at = start + 1; at < order.length; at++) {
      const character = order[at] as Character;
      if (!against(character) && STRONG.test(character.text)) break;
      // Numbers with a space between them follow one another in the line's own direction (UAX #9, N1).
      const stretch = order.slice(start, at + 1);
      const onlyNumbers = rightToLeft && !stretch.some(({ text, kept }) => kept || /\p{L}/u.test(text));
      if (onlyNumbers && order[at - 1]?.spaced) break;
      if (against(character)) end = at;
    }
    order.splice(start, end - start + 1, ...order.slice(start, end + 1).reverse());
    start = end;
  }
}

/** Some writers record the bracket that is meant, and others the one that is seen. */
function mendBrackets(order: Character[]): void {
  const brackets = order.filter(({ text, kept }) => text in MIRRORS && !kept);
  const opensBackward = (character: Character) => {
    const [index, closes] = [order.indexOf(character), ")]»".includes(character.text)];
    const [spaceBefore, spaceAfter] = [index === 0 || character.spaced, order[index + 1]?.spaced ?? true];
    return spaceBefore === spaceAfter ? 0 : closes === spaceBefore ? 1 : -1;
  };
  if (brackets.reduce((sum, bracket) => sum + opensBackward(bracket), 0) <= 0) return;
  for (const bracket of brackets) bracket.text = MIRRORS[bracket.text] ?? bracket.text;
}

/** Takes a line from left to right and gives it as it is read. `spaced` then tells of a space before a character. */
export function inLogicalOrder(visual: readonly Character[], rightToLeft: boolean): Character[] {
  if (!rightToLeft && !visual.some(runsLeftward)) return [...visual];
  const order = rightToLeft ? visual.toReversed() : [...visual];
  const against = (character: Character) =>
    rightToLeft
      ? character.kept || (STRONG.test(character.text) && !runsLeftward(character))
      : runsLeftward(character);
  turnStretches(order, against, rightToLeft);

  const places = new Map(visual.map((character, index) => [character, index]));
  const spaces = order.map((character, index) => {
    const [here, before] = [places.get(character) ?? 0, places.get(order[index - 1] ?? character) ?? 0];
    if (Math.abs(here - before) <= 1) return here !== before && visual[Math.max(here, before)]?.spaced;
    // At a change of direction, the space is at the far end of the stretch that was turned.
    const edge = against(character) ? before : here;
    return visual[(against(character) ? here : before) > edge ? edge + 1 : edge]?.spaced;
  });
  for (const [index, character] of order.entries()) character.spaced = spaces[index] === true;
  if (rightToLeft) mendBrackets(order);
  return order;
}
