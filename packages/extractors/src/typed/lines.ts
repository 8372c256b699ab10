// People press Enter at the end of a line, and converters from PDF do the same.
import { lineWeight, parseInline, printInline, stripTags, type TypedLine } from "@isoglot/model";
import { endsSentence, IDEOGRAPHIC, jointOf } from "@isoglot/text";

/** What is known of a paragraph that may be one line of a sentence. */
export interface Line {
  /** With inline tags. */
  text: string;
  /** Equal for paragraphs whose words look alike. */
  look: string;
  /** It has a bullet, a number or a typed marker. */
  startsItem: boolean;
}

/** In Latin letters. A line this long was full, and one below the least is a label or a heading. */
const FULL_LINE = 55;
const LEAST_LINE = 20;
/** A greeting ends in a comma too, and is shorter than this. */
const LEAST_BEFORE_COMMA = 40;
/** A line that was broken by hand is at least this share of the next one's length. */
const LEAST_SHARE = 0.6;
/** The same where no lower case shows that the sentence goes on. */
const LEAST_CASELESS_SHARE = 0.9;
const MOST_LINES = 40;

/** Articles and links on which no heading, label or item ends. "…; and" does end the item of a list. */
const DANGLING =
  /[^\s;,] (?:the|an?|of|and|or|der|des|eine[mnrs]?|und|oder|les?|la|une|du|de|et|el|los|las|una|del|y|een|het|van|il|di|della)$/u;

function widthOf(text: string): number {
  return [...text].reduce((width, character) => width + (IDEOGRAPHIC.test(character) ? 2 : 1), 0);
}

const isClosed = (text: string) => endsSentence(text) || /[:;：；]$/.test(text);
const wordsOf = ({ text }: Line) => stripTags(text, "").trim();

/** Whether `after` goes on with the sentence that `before` leaves open, and how sure that is. */
export function continuation(before: string, after: string): "sure" | "likely" | undefined {
  if (isClosed(before) || !/\p{L}/u.test(after)) return undefined;
  if (DANGLING.test(before)) return "sure";
  const [width, nextWidth] = [widthOf(before), widthOf(after)];
  if (/^\p{Lo}/u.test(after) && /[\p{Lo}\p{M}、，،]$/u.test(before))
    return width >= FULL_LINE && width >= nextWidth * LEAST_CASELESS_SHARE ? "likely" : undefined;
  if (!/^[("“]?\p{Ll}+(?![\p{Lu}\d]|\.\p{L})/u.test(after)) return undefined;
  if (width >= FULL_LINE) return "sure";
  const least = before.endsWith(",") ? LEAST_BEFORE_COMMA : LEAST_LINE;
  return width >= least && width >= nextWidth * LEAST_SHARE ? "likely" : undefined;
}

export function mayContinue(before: Line | undefined, after: Line | undefined) {
  if (!before || !after || after.startsItem || before.look !== after.look) return undefined;
  return continuation(wordsOf(before), wordsOf(after));
}

/** The end of the sentence that starts at `start`. What is only likely needs a full stop to confirm it. */
function endOfSentence(lines: readonly (Line | undefined)[], start: number): number {
  const first = lines[start];
  // Items in lower case, one under the other, are a list.
  if (!first || (!first.startsItem && /^\p{Ll}/u.test(wordsOf(first)))) return start + 1;
  let [end, sureEnd] = [start + 1, start + 1];
  while (end - start < MOST_LINES) {
    const verdict = mayContinue(lines[end - 1], lines[end]);
    if (!verdict) break;
    if (verdict === "sure" && sureEnd === end) sureEnd++;
    end++;
  }
  return end > sureEnd && isClosed(wordsOf(lines[end - 1] ?? first)) ? end : sureEnd;
}

/** Groups neighbouring paragraphs into sentences. Most groups are one paragraph. */
export function groupLines<Paragraph>(
  paragraphs: readonly Paragraph[],
  lineOf: (paragraph: Paragraph) => Line | undefined,
): Paragraph[][] {
  if (paragraphs.length === 1) return [[...paragraphs]];
  const lines = paragraphs.map(lineOf);
  const groups: Paragraph[][] = [];
  for (let start = 0; start < paragraphs.length; ) {
    const end = endOfSentence(lines, start);
    groups.push(paragraphs.slice(start, end));
    start = end;
  }
  return groups;
}

function renumber(text: string, offset: number): string {
  return printInline(
    parseInline(text).map((token) => (token.kind === "text" ? token : { ...token, id: token.id + offset })),
  );
}

/** Makes one tagged text of a sentence's lines, and says where each line lies in it. */
export function joinTypedLines<Tag>(lines: readonly { text: string; tags: Tag[] }[]) {
  const tags: Tag[] = [];
  const weights: number[] = [];
  let text = "";
  for (const line of lines) {
    // A hyphen at a line's end stays, since only a dictionary could tell whether it belongs to the word.
    if (text && jointOf(stripTags(text), stripTags(line.text)) === "space") text += " ";
    text += tags.length > 0 ? renumber(line.text, tags.length) : line.text;
    tags.push(...line.tags);
    weights.push(lineWeight(text));
  }
  const total = weights.pop() ?? 1;
  const ends = weights.map((weight) => Number((weight / total).toFixed(5)));
  return { text, tags, lines: lines.map((_, index): TypedLine => ({ index, ends })) };
}

/** Whether a tab or a row of spaces only indents the rest of a sentence, and so starts no column. */
export function indentsSentence(before: string, after: string): boolean {
  return continuation(before.trim(), after.trim()) === "sure";
}

/**
 * Whether the rows of spaces between a paragraph's texts make columns. People also stretch a line with spaces, or
 * push a word onto the next one, and then some text goes on in lower case or follows a long, open sentence.
 */
export function spacesMakeColumns(gaps: readonly { before: string; after: string }[]): boolean {
  return gaps.every(({ before, after }) => {
    const isOpenSentence = widthOf(before.trim()) >= FULL_LINE && !isClosed(before.trim());
    return !isOpenSentence && !/^\s*(?:[(«“"]?\p{Ll}|[,.;:!?])/u.test(after);
  });
}
