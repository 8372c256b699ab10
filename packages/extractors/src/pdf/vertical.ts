// Some programs write vertical text with a level font, each letter placed under the last.
import { PDF_ASCENT, PDF_DESCENT } from "@isoglot/model";
import { centreY, near, rotation, transformBox } from "@isoglot/page/geometry";
import type { Character } from "./characters.js";

const FULL_WIDTH = /^[\u3001-\u30ff\u3400-\u9fff\ufe10-\ufe4f\uff01-\uff60]$/u;
const FEWEST_LETTERS = 3;
// In ems.
/** The letters of a column touch. Lines of one letter each have some leading. */
const PITCH_TOLERANCE = 0.08;
/** How far the square of an ideograph reaches below the baseline. */
const SQUARE_DESCENT = 0.12;

const QUARTER_TURN = 90;
const INTO_COLUMN = rotation(-QUARTER_TURN);

const isUpright = ({ text, source }: Character) => FULL_WIDTH.test(text) && !source.font.vertical;

function standsUnder(before: Character, character: Character): boolean {
  const tolerance = character.size * PITCH_TOLERANCE;
  return (
    before.angle === character.angle &&
    near(before.left, character.left, tolerance) &&
    near(character.baseline - before.baseline, character.size, tolerance)
  );
}

function turn(character: Character): void {
  const { size, left, right } = character;
  const bottom = character.baseline + size * SQUARE_DESCENT;
  const square = transformBox(INTO_COLUMN, { left, right, top: bottom - size, bottom });
  const baseline = centreY(square) + (size * (PDF_ASCENT - PDF_DESCENT)) / 2;
  Object.assign(character, square, {
    angle: (character.angle + QUARTER_TURN) % 360,
    baseline,
    top: baseline - size * PDF_ASCENT,
    bottom: baseline + size * PDF_DESCENT,
  });
}

/** Gives such letters the angle that a vertical font would. Takes them in the order of drawing. */
export function turnColumns(characters: readonly Character[]): void {
  const columns: Character[][] = [];
  for (const character of characters.filter(isUpright)) {
    const column = columns.at(-1);
    if (column && standsUnder(column.at(-1) as Character, character)) column.push(character);
    else columns.push([character]);
  }
  let isVertical = false;
  for (const [index, column] of columns.entries()) {
    const [last, next] = [column.at(-1) as Character, columns[index + 1]?.[0]];
    const goesOnAcross = next && near(next.baseline, last.baseline, last.size / 2) && next.left > last.left;
    // The last column of a paragraph may be as short as it likes.
    isVertical = column.length >= FEWEST_LETTERS || (isVertical && !goesOnAcross);
    if (isVertical) for (const character of column) turn(character);
  }
}
