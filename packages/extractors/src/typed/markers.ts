// The labels that people type in front of the items of a list.

const LABEL = "(?:[a-zA-Zа-яα-ω]|[ivx]{2,5}|[IVX]{2,5})";
const BRACKETED = String.raw`[(（[]?(?:${LABEL}|\d{1,3})[)）\]]`;
const BULLET = "[•◦▪▫■□●○‣·*–—➢➤►✓✔-]";
/** Not "z. B.", "p. 5", "J. R. Smith" or "E. coli". */
const DOTTED = String.raw`(?![A-Z]\.\s+\p{Ll})${LABEL}\.(?!\s+(?:\p{L}\.|\d))`;
const MARKER = new RegExp(String.raw`^\s*(?:${BRACKETED}|${DOTTED}|${BULLET}(?!\s+\d))\s+(?=\S)`, "u");
/** "3." is left in its sentence, where it may be a German date, and no translator changes it. */
const NUMBER = /^\s*\d{1,3}(?:[.、．]|(?:\.\d{1,3})+\.?)(?:\s|$|\p{Lo})/u;
const ALONE = new RegExp(String.raw`^\s*(?:${BRACKETED}|[\d.]*${LABEL}\.|[a-z])\s*$`, "u");

/** How many characters at the start of a line are a marker and the space after it. */
export const markerLength = (line: string): number => MARKER.exec(line)?.[0].length ?? 0;

/** Whether a text that stands before a tab is only a marker. */
export const isMarker = (text: string): boolean => ALONE.test(text);

export function startsItem(line: string): boolean {
  const [first = "", second] = line.trimStart().split("\t");
  return markerLength(line) > 0 || NUMBER.test(line) || (second !== undefined && isMarker(first));
}
