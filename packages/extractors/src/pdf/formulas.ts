import type { Character } from "./characters.js";
import { textOf } from "./markers.js";

const LETTER = /\p{L}/u;
const OPERATOR_NAME =
  /^(arc)?(sin|cos|tan|cot)h?$|^(exp|log|ln|lim|max|min|sup|inf|det|dim|ker|deg|mod|arg|gcd)$/;
const SENTENCE_PUNCTUATION = /^[.,;:?!\-–—"“”„‘’'«»。，、；：]$/;
const UNSPACED_SCRIPT = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}]/u;
const BRACKETS: [open: string, close: string][] = [
  ["(", ")"],
  ["[", "]"],
];

interface Baseline {
  baseline: number;
  size: number;
}

/** A superscript or subscript. */
export function isScript(character: Character, line: Baseline): boolean {
  return character.size < line.size * 0.87 && Math.abs(character.baseline - line.baseline) > line.size * 0.1;
}

/** Letters of the text font that stand together, or else single characters. */
function splitWords(characters: readonly Character[], line: Baseline) {
  const tokens: { characters: Character[]; isWord: boolean }[] = [];
  for (const character of characters) {
    const offBaseline = Math.abs(character.baseline - line.baseline) > line.size * 0.1;
    const isWord = LETTER.test(character.text) && !character.symbol && !offBaseline;
    const last = tokens.at(-1);
    if (isWord && last?.isWord && !character.spaced) last.characters.push(character);
    else tokens.push({ characters: [character], isWord });
  }
  return tokens;
}

/** The sentence keeps its own punctuation, and brackets that close outside the formula. */
function trim(stretch: Character[]): Character[] {
  const count = (text: string) => stretch.filter((character) => character.text === text).length;
  const isLoose = (character: Character | undefined, side: 0 | 1) =>
    character !== undefined &&
    !character.symbol &&
    (SENTENCE_PUNCTUATION.test(character.text) ||
      character.text === BRACKETS[0]?.[side ? 0 : 1] ||
      BRACKETS.some(
        (pair) => character.text === pair[side] && count(pair[side]) > count(pair[side ? 0 : 1]),
      ));
  if (isLoose(stretch.at(-1), 1)) return trim(stretch.slice(0, -1));
  return isLoose(stretch[0], 0) ? trim(stretch.slice(1)) : stretch;
}

/** A formula grows from its symbols over the digits, signs and function names around them. */
function markFormulas(characters: readonly Character[], line: Baseline): void {
  const tokens = splitWords(characters, line);
  let stretch: Character[] = [];
  const close = () => {
    if (stretch.some(({ symbol }) => symbol)) for (const character of trim(stretch)) character.kept = true;
    stretch = [];
  };
  for (const [index, token] of tokens.entries()) {
    const text = textOf(token.characters);
    const [before, after] = [tokens[index - 1]?.characters.at(-1), tokens[index + 1]?.characters[0]];
    const attached =
      (before?.symbol && !token.characters[0]?.spaced && text.length === 1) ||
      (after &&
        !after.spaced &&
        (after.text === "(" || after.symbol || isScript(after, line)) &&
        text.length <= 4 &&
        after.text !== "" &&
        !SENTENCE_PUNCTUATION.test(after.text));
    const named = (attached && !UNSPACED_SCRIPT.test(text)) || OPERATOR_NAME.test(text);
    if (token.isWord && !named) close();
    else stretch.push(...token.characters);
  }
  close();
}

/** Marks what is not words: formulas, code and footnote marks. */
export function markKept(characters: readonly Character[], line: Baseline, monoIsCode: boolean): void {
  if (characters.some(({ symbol }) => symbol)) markFormulas(characters, line);
  for (const [index, character] of characters.entries()) {
    if (monoIsCode && character.family === "mono" && !UNSPACED_SCRIPT.test(character.text))
      character.kept = true;
    if (!isScript(character, line)) continue;
    const followsKept = !character.spaced && characters[index - 1]?.kept;
    if (followsKept || !LETTER.test(character.text)) character.kept = true;
  }
}
