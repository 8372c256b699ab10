/** Near enough for any tokenizer: four characters of Latin script make a token, and so does one of CJK. */
export function estimateTokens(text: string): number {
  return Math.ceil(text.length / 4 + (Buffer.byteLength(text) - text.length) * 0.375);
}
