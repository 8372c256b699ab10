import { heightOf, turnBox } from "../../geometry/box.js";
import { shareOf } from "../../geometry/statistics.js";
import type { LineReader, ReadLine } from "../read-line.js";

const CHARACTERS_TRIED = 5;

/**
 * Whether lines that run down the page are columns of upright characters, and not a page that lies on its side.
 * The recogniser reads both, so a few characters are read again alone, as they stand on the page.
 */
export async function standsUpright(sample: readonly ReadLine[], read: LineReader): Promise<boolean> {
  const characters = sample
    .filter(({ shape }) => shape.angle >= 45)
    .flatMap((line) => line.words.map((word) => ({ line, word })))
    .filter(({ word }) => /^[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]$/u.test(word.text))
    .slice(0, CHARACTERS_TRIED);
  const matches = await Promise.all(
    characters.map(async ({ line: { shape, model }, word }) => {
      const [middle, reach] = [(word.left + word.right) / 2, heightOf(shape) / 2];
      const box = turnBox({ ...shape, left: middle - reach, right: middle + reach }, 90);
      const blobs = [{ ...box, id: -1, area: 0, stroke: 0 }];
      const alone = await read({ ...shape, ...box, blobs, angle: shape.angle - 90 }, model);
      return alone.text.includes(word.text);
    }),
  );
  return shareOf(matches, Boolean) > 0.5;
}
