import { type Box, PDF_ASCENT, PDF_DESCENT, type PdfPaint, type PdfStyle } from "@isoglot/model";
import {
  BoxIndex,
  grow,
  holdsCentre,
  type Matrix,
  multiply,
  near,
  overlapX,
  rotation,
  transformBox,
  widthOf,
} from "@isoglot/page/geometry";
import type { Glyph, Marking } from "@isoglot/page/pdf";
import { typefaceOf } from "./typeface.js";
import { turnColumns } from "./vertical.js";

/** A letter or sign, in the space of its angle. */
export interface Character extends Box {
  text: string;
  /** The glyphs that draw it. */
  glyphs: number[];
  /** Glyphs that go when it goes: the spaces after it, and copies that embolden it. */
  shadows: number[];
  source: Glyph;
  angle: number;
  baseline: number;
  size: number;
  family: string;
  bold: boolean;
  italic: boolean;
  smallCaps: boolean;
  paint: PdfPaint;
  highlight?: PdfPaint;
  /** The table cell that the file's structure tags put it in. */
  cell?: number;
  /** Part of a formula, or anything else that cannot be set again from its text. */
  symbol: boolean;
  /** How far the ink of a symbol reaches past its right side, as that of an italic letter does. */
  overhang: number;
  /** The width of the spaces that are drawn at its right. */
  spaceWidth: number;
  /** A space is drawn at its right, or at its left. */
  spaceFollows?: boolean;
  spacePrecedes?: boolean;
  /** Known once it is in a line: a word space stands to its left. */
  spaced: boolean;
  /** Known once it is in a line: it moves in its own glyphs. */
  kept: boolean;
  line?: PdfStyle["line"];
  /** The place of its link among the page's annotations. */
  link?: number;
}

const STROKE = 1;
const FILL_AND_STROKE = 2;
const SYMBOL = /^$|[\p{Co}\u2200-\u22ff\u27c0-\u27ef\u2980-\u2aff\u{1d400}-\u{1d7ff}\p{Emoji_Presentation}]/u;
const COMBINING = /^\p{Mn}+$/u;

/** TeX draws an accent as a glyph of its own, over or under its letter. */
const ACCENTS: Record<string, string> = {
  "`": "\u0300",
  "´": "\u0301",
  ˆ: "\u0302",
  "˜": "\u0303",
  "¯": "\u0304",
  "˘": "\u0306",
  "˙": "\u0307",
  "¨": "\u0308",
  "˚": "\u030a",
  "˝": "\u030b",
  ˇ: "\u030c",
  "¸": "\u0327",
  "˛": "\u0328",
};

function angleOf({ matrix: [a, b, c, d], font }: Glyph): number {
  const radians = font.vertical ? Math.atan2(-d, -c) : Math.atan2(b, a);
  return (Math.round((radians * 180) / Math.PI) + 360) % 360;
}

const turns = new Map<number, Matrix>();

/** From page space to the space of an angle. */
export function intoAngle(angle: number): Matrix {
  const turn = turns.get(angle) ?? rotation(-angle);
  turns.set(angle, turn);
  return turn;
}

function toCharacter(source: Glyph, index: number): Character {
  const { font, code, show } = source;
  const face = typefaceOf(font);
  const angle = angleOf(source);
  const matrix = multiply(source.matrix, intoAngle(angle));
  const [across, , slant, height, x, y] = matrix;
  const size = Math.abs(font.vertical ? source.matrix[0] || source.matrix[1] : height) * face.em;
  const end = x + source.advance * (font.vertical ? slant : across);
  const baseline = font.vertical ? y + (size * (PDF_ASCENT - PDF_DESCENT)) / 2 : y;
  const ink = font.probed.get(code)?.ink;
  const blank = !ink || widthOf(ink) === 0;
  const text = face.textOf(code) || (blank ? " " : "");
  const symbol = face.symbolic || SYMBOL.test(text);
  // Large operators and brackets hang from their origin, so only their ink says where they are.
  const inked = symbol && ink && !blank && !font.vertical ? transformBox(matrix, ink) : undefined;
  const { renderMode, fill, stroke } = show.state;
  return {
    text,
    glyphs: [index],
    shadows: [],
    source,
    angle,
    left: Math.min(x, end),
    right: Math.max(x, end),
    top: inked?.top ?? baseline - size * PDF_ASCENT,
    bottom: inked?.bottom ?? baseline + size * PDF_DESCENT,
    baseline,
    size,
    family: face.family,
    bold: face.bold || renderMode === FILL_AND_STROKE,
    italic: face.italic || (!font.vertical && Math.abs(slant) > 0.15 * Math.abs(height)),
    smallCaps: face.smallCaps,
    paint: renderMode === STROKE ? stroke : fill,
    symbol,
    overhang: Math.max((inked?.right ?? -Infinity) - Math.max(x, end), 0),
    spaceWidth: 0,
    spaced: false,
    kept: false,
  };
}

function replacementOf({ source }: Character): Marking | undefined {
  let outermost: Marking | undefined;
  for (let marking = source.show.marking; marking; marking = marking.parent) {
    if (marking.actualText !== undefined) outermost = marking;
  }
  return outermost;
}

function absorb(host: Character, other: Character): void {
  host.glyphs.push(...other.glyphs);
  host.shadows.push(...other.shadows);
}

/** Glyphs under one `ActualText` are one character that says that text (ISO 32000-1 §14.9.4). */
function applyActualText(characters: Character[]): Character[] {
  const hosts = new Map<Marking, Character>();
  return characters.filter((character) => {
    const marking = replacementOf(character);
    if (!marking) return true;
    const host = hosts.get(marking);
    if (host && near(host.baseline, character.baseline, host.size * 0.7)) {
      absorb(host, character);
      host.left = Math.min(host.left, character.left);
      host.right = Math.max(host.right, character.right);
      return false;
    }
    const text = host ? "" : (marking.actualText ?? "").replace(/[\s\p{Cc}]+/gu, " ").replace(/\u00ad$/, "-");
    character.text = text;
    character.symbol = text !== "" && (typefaceOf(character.source.font).symbolic || SYMBOL.test(text));
    hosts.set(marking, character);
    return true;
  });
}

/** In ems: a space this close to a character stands beside it. */
const SPACE_REACH = 0.2;

/** Notes each space on its neighbours. Where a font lacks some letters, spaces are drawn apart from them. */
function noteSpaces(characters: readonly Character[]): void {
  const letters = characters.filter(({ text }) => text !== " ");
  let placed: BoxIndex<Character> | undefined;
  let owner: Character | undefined;
  for (const [index, space] of characters.entries()) {
    if (space.text !== " ") {
      owner = space;
      continue;
    }
    const reach = space.size * SPACE_REACH;
    const isLevel = (other: Character) =>
      other.angle === space.angle && near(other.baseline, space.baseline, space.size / 2);
    const endsAtIt = (other: Character) => isLevel(other) && near(other.right, space.left, reach);
    const next = characters[index + 1];
    if (next && isLevel(next) && near(next.left, space.right, reach)) next.spacePrecedes = true;
    const isDrawnInTurn =
      owner && isLevel(owner) && near(owner.right + owner.spaceWidth, space.left, space.size);
    if (!isDrawnInTurn) {
      placed ??= new BoxIndex(letters);
      owner = placed.touching(grow(space, reach, 0)).find(endsAtIt);
    }
    if (!owner) continue;
    owner.spaceFollows = true;
    owner.spaceWidth += widthOf(space);
  }
}

function foldSpaces(characters: Character[]): Character[] {
  noteSpaces(characters);
  let previous: Character | undefined;
  return characters.filter((character) => {
    const isSpace = character.text === " ";
    if (isSpace && previous) {
      previous.shadows.push(...character.glyphs, ...character.shadows);
    } else if (!isSpace) {
      previous = character;
    }
    return !isSpace;
  });
}

export function isCopy(original: Character, copy: Character): boolean {
  const reach = Math.min(copy.size * 0.12, widthOf(copy) / 2);
  return (
    original.text === copy.text &&
    original.angle === copy.angle &&
    near(original.left, copy.left, reach) &&
    near(original.baseline, copy.baseline, reach)
  );
}

/** Text drawn twice, for weight or for a shadow, counts once, in the paint of the upper copy. */
function foldCopies(characters: Character[]): Character[] {
  const seen = new Map<string, BoxIndex<Character>>();
  return characters.filter((character) => {
    const alike = seen.get(character.text) ?? new BoxIndex();
    seen.set(character.text, alike);
    const original = alike.touching(character).find((other) => isCopy(other, character));
    if (!original || character.symbol) {
      alike.add(character);
      return true;
    }
    original.shadows.push(...character.glyphs, ...character.shadows);
    original.paint = character.paint;
    return false;
  });
}

function foldAccents(characters: Character[]): Character[] {
  const isAccent = ({ text }: Character) => text in ACCENTS || COMBINING.test(text);
  if (!characters.some(isAccent)) return characters;
  const letters = new BoxIndex(characters.filter((character) => !isAccent(character)));
  return characters.filter((accent) => {
    if (!isAccent(accent)) return true;
    const { font, code, matrix } = accent.source;
    const ink = font.probed.get(code)?.ink;
    const { left, right } = ink ? transformBox(multiply(matrix, intoAngle(accent.angle)), ink) : accent;
    const place = { ...accent, left, right };
    const [letter] = letters
      .touching(place)
      .filter(
        (other) => other.angle === accent.angle && near(other.baseline, accent.baseline, other.size * 0.6),
      )
      .filter(
        (other) =>
          !(accent.text in ACCENTS) || holdsCentre({ ...other, top: -Infinity, bottom: Infinity }, place),
      )
      .sort((a, b) => overlapX(b, place) - overlapX(a, place));
    if (!letter) return true;
    letter.text = (letter.text.replace("ı", "i") + (ACCENTS[accent.text] ?? accent.text)).normalize("NFC");
    letter.spaceFollows ||= accent.spaceFollows;
    letter.spaceWidth ||= accent.spaceWidth;
    absorb(letter, accent);
    return false;
  });
}

/** One for each glyph, in the order of drawing. */
export function readCharacters(glyphs: readonly Glyph[]): Character[] {
  const characters = glyphs
    .map(toCharacter)
    .filter(({ size, left, right }) => size > 0 && Number.isFinite(size + left + right));
  turnColumns(characters);
  return characters;
}

/** Leaves one for each letter or sign that a reader sees. */
export function foldCharacters(characters: Character[]): Character[] {
  return foldAccents(foldCopies(foldSpaces(applyActualText(characters))));
}
