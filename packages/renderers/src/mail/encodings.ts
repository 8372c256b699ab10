// The encodings of RFC 2045 and RFC 2047. Lines are given without their ends.

const LINE_LENGTH = 76;
/** With its 12 characters of framing and a header's name, such a word fits a line. */
const BYTES_PER_WORD = 39;

export function base64Lines(bytes: Uint8Array): string[] {
  return (
    Buffer.from(bytes)
      .toString("base64")
      .match(new RegExp(`.{1,${LINE_LENGTH}}`, "g")) ?? []
  );
}

const escaped = (character: string) =>
  `=${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;

/** §6.7. A dash that begins a line is encoded too, so that no line of text can be taken for a boundary. */
export function quotedPrintableLines(text: string): string[] {
  return Buffer.from(text)
    .toString("latin1")
    .split(/\r\n?|\n/)
    .flatMap((line) => {
      const pieces = line.replace(/[^ -<>-~\t]|[ \t]$/g, escaped).match(/=..|./g) ?? [];
      const lines: string[] = [];
      let current = "";
      for (const piece of pieces) {
        if (current.length + piece.length >= LINE_LENGTH) {
          lines.push(`${current}=`);
          current = "";
        }
        current += current === "" && piece === "-" ? escaped(piece) : piece;
      }
      return [...lines, current];
    });
}

/** A header's value, as the pieces between which it is folded. Nothing in the text can end the header. */
export function headerWords(given: string): string[] {
  const text = given.replace(/[\s\p{Cc}]+/gu, " ").trim();
  if (/^[ -~]{0,66}$/.test(text) && !text.includes("=?")) return [text];
  const words = [""];
  for (const character of text) {
    if (Buffer.byteLength(words.at(-1) + character) > BYTES_PER_WORD) words.push("");
    words[words.length - 1] += character;
  }
  return words.map((word) => `=?UTF-8?B?${Buffer.from(word).toString("base64")}?=`);
}
