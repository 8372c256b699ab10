/** The blocks of Hebrew, Arabic, Syriac, Thaana, N'Ko and their neighbours, and their presentation forms. */
const RIGHT_TO_LEFT = String.raw`[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]`;
/** The marks and embeddings of UAX #9 that turn text round. */
const RIGHT_TO_LEFT_CONTROL = String.raw`[\u200f\u202b\u202e\u2067]`;

const LETTER = new RegExp(String.raw`(?=\p{L})${RIGHT_TO_LEFT}`, "u");
const FIRST_LETTER = new RegExp(String.raw`^\P{L}*${RIGHT_TO_LEFT}`, "u");
const ANYTHING = new RegExp(`${RIGHT_TO_LEFT}|${RIGHT_TO_LEFT_CONTROL}`);

export const hasRightToLeftLetter = (text: string): boolean => LETTER.test(text);

export const startsRightToLeft = (text: string): boolean => FIRST_LETTER.test(text);

/** Whether a letter, digit or control character could change the order in which a text is shown. */
export const needsBidi = (text: string): boolean => ANYTHING.test(text);

/** Chinese and Japanese characters and their punctuation, between which no space is written. */
export const IDEOGRAPHIC = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\u3000-\u303f\u30fc\uff00-\uffef]/u;
