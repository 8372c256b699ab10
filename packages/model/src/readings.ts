/** Scripts that leave vowels unwritten or implied, so that only an LLM can say how they sound. */
const BEYOND_RULES =
  /[^\P{L}\p{sc=Latin}\p{sc=Common}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Cyrillic}\p{sc=Greek}\p{sc=Armenian}\p{sc=Georgian}]/u;

/** Whether a text's reading in Latin script has to be asked for, rather than worked out on this machine. */
export function needsRemoteReading(text: string): boolean {
  return BEYOND_RULES.test(text);
}
