// Running English shows itself by its small words, so the commonest source language seldom needs a model to be loaded.

/** No other language uses these much. */
const OWN_WORDS = new Set(
  "the and that with you your this these which from when have they their been would should its there".split(
    " ",
  ),
);
/** These are words of other languages too. */
const SHARED_WORDS = new Set(
  "a an as at be by can for if in is it not of on or to are was will has".split(" "),
);

/** Of a passage's words. Prose has about two in five, and a table of options half that. */
const LEAST_SMALL_SHARE = 0.15;
/** Of its characters: a borrowed name, but no line in another script. */
const MOST_FOREIGN_SHARE = 0.01;
/** One or two may only name an English title. */
const LEAST_PASSAGES = 3;

function isPlainEnglish(passage: string): boolean {
  const foreign = passage.match(/[^\P{L}a-zA-Z]/gu)?.length ?? 0;
  if (foreign > MOST_FOREIGN_SHARE * passage.length) return false;
  const words = passage.toLowerCase().match(/\p{L}+/gu) ?? [];
  const own = words.filter((word) => OWN_WORDS.has(word)).length;
  const shared = words.filter((word) => SHARED_WORDS.has(word)).length;
  return own > 0 && own + shared >= LEAST_SMALL_SHARE * words.length;
}

export const bytesOf = (passages: readonly string[]) =>
  passages.reduce((sum, passage) => sum + Buffer.byteLength(passage), 0);

/** False does not mean that they are in another language. */
export function areMostlyEnglish(passages: readonly string[]): boolean {
  const english = passages.filter(isPlainEnglish);
  return english.length >= LEAST_PASSAGES && 2 * bytesOf(english) > bytesOf(passages);
}
