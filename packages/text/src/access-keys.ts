// The mark before the letter that chooses a menu item from the keyboard: "E&xit", "_Open".

export interface AccessKey {
  mark: string;
  letter: string;
}

/** `&&` is the mark in Visual Studio Code, where it stands before a letter. */
export type AccessMark = "&" | "&&" | "_";

/** A longer text is no label of a control. */
const LONGEST_LABEL = 100;

const MARKED: Record<AccessMark, RegExp> = {
  // Not a character reference, and not "R&D" or "Rock&Roll".
  "&": /^(?:[^&]|&&|& )*?(?<!&)&(?!\w+;)(?:(?<![\p{L}\p{N}]&)[\p{L}\p{N}]|\p{Ll})(?:[^&]|&&|& )*$/u,
  "&&": /^[^&]*&&\p{L}[^&]*$/u,
  // Not an identifier, which has no capital to begin with or has one after its underscore.
  _: /^(?:(?:[^_]*[\s(])?_\p{Lu}|\p{Lu}[^_]*\s_\p{L}|\p{Lu}\p{L}*_\p{Ll}|(?:\p{Lu}\S*\s)+\p{Lu}\p{L}*_\p{Ll})[^_]*$/u,
};

/** The mark that a label holds, of those that its kind of file may use. */
export function accessMarkIn(words: string, marks: readonly AccessMark[]): AccessMark | undefined {
  if (words.length > LONGEST_LABEL || !/[&_]/.test(words)) return undefined;
  return marks.find((mark) => MARKED[mark].test(words));
}

const markPattern = (mark: string) => new RegExp(String.raw`(?<!&)${mark}(?=[\p{L}\p{N}])(?!\w+;)`, "u");
/** Chinese, Japanese and Korean labels name the key after the words: "終了(&X)". */
const suffixPattern = (mark: string) => new RegExp(String.raw` ?[(（]${mark}([A-Za-z\d])[)）]`);

/** A label's whole words, and the key that it had. */
export function takeAccessKey(text: string, mark: string): { text: string; key?: AccessKey } {
  const suffix = suffixPattern(mark).exec(text);
  if (suffix) return { text: text.replace(suffix[0], ""), key: { mark, letter: suffix[1] ?? "" } };
  const found = markPattern(mark).exec(text);
  if (!found) return { text };
  const after = text.slice(found.index + mark.length);
  return { text: text.slice(0, found.index) + after, key: { mark, letter: [...after][0] ?? "" } };
}

/** A letter of an alphabet with capitals is on its language's keyboard. */
const KEYED_LETTER = /[\p{Lu}\p{Ll}]/u;

/** Marks the same letter where the translation has it, at best at the start of a word, or else its first. */
export function placeAccessKey(translation: string, { mark, letter }: AccessKey): string {
  const bare = takeAccessKey(translation, mark).text;
  // Where one ampersand is the mark, one that is meant to be seen is doubled.
  const text = mark === "&" ? bare.replace(/(?<!&)&(?!&|#?\w+;)/g, "&&") : bare;
  const words = text.replace(/<\/?g\d+>|<x\d+\/>|&#?\w+;/g, (tag) => " ".repeat(tag.length));
  const isIdeographic = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u.test(words);
  const wanted = [new RegExp(String.raw`(?<!\p{L})${letter}`, "iu"), new RegExp(letter, "iu"), KEYED_LETTER];
  const index = isIdeographic
    ? undefined
    : wanted.map((pattern) => words.search(pattern)).find((at) => at >= 0);
  if (index !== undefined) return text.slice(0, index) + mark + text.slice(index);
  return text.replace(/(?:\.{3}|…|[:：])?$/, (ending) => `(${mark}${letter.toUpperCase()})${ending}`);
}
