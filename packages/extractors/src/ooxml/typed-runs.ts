// A paragraph as people type it, which is not always one sentence: it can hold columns, code and hidden notes.
import { type RunSentence, stripTags } from "@isoglot/model";
import { isCodeParagraph } from "../typed/code.js";
import { joinTypedLines, type Line } from "../typed/lines.js";
import { isMarker, startsItem } from "../typed/markers.js";
import { keepIndexes, keepInlineCode, keepMarker, type LookOf, replaceStretches } from "./keep-runs.js";
import { type AtomItem, markupOf, piecesOf, type RunItem, shownText, type TextItem } from "./run-items.js";
import { splitColumns } from "./split-columns.js";
import { sentenceOf, type TaggedRuns, tagRuns } from "./tag-runs.js";
import { tidyRuns } from "./tidy-runs.js";

/** A further segment of a paragraph: a column, or hidden text. Its piece waits for the segment's id. */
export interface InnerSentence {
  runs: TaggedRuns;
  piece: RunSentence;
}

export interface TypedParagraph {
  /** Absent where there is nothing to translate. */
  runs?: TaggedRuns;
  others: InnerSentence[];
  isCode?: boolean;
  /** All of its words are hidden. */
  isHidden?: boolean;
  startsItem?: boolean;
}

export interface TypingOptions {
  lookOf: LookOf;
  skipHidden?: boolean;
  /** The paragraph before it was code. */
  followsCode?: boolean;
  /** It mirrors a value that is stored elsewhere, and so is not cut up. */
  staysWhole?: boolean;
}

const MAY_HOLD_COLUMNS = / {4}/;

const hasLetters = (item: RunItem): item is TextItem => item.kind === "text" && /\p{L}/u.test(item.text);

/** Puts a sentence aside as a segment of its own, and gives the items that stand for it. */
function setAside(runs: TaggedRuns, others: InnerSentence[]): RunItem[] {
  const piece = sentenceOf(runs, "");
  others.push({ runs, piece });
  const text = stripTags(runs.text);
  const atom: AtomItem = { kind: "atom", role: "word", pieces: [piece], text, format: runs.format, piece };
  return [...runs.before, atom, ...runs.after];
}

/** Hidden and visible words never share a segment, so no answer can move a word from one to the other. */
function partByVisibility(
  items: RunItem[],
  isHidden: boolean,
  options: TypingOptions,
  others: InnerSentence[],
) {
  return replaceStretches(
    items,
    ({ format }) => Boolean(options.lookOf(format).isHidden) !== isHidden,
    (stretch) => {
      const runs = options.skipHidden ? undefined : tagRuns(stretch);
      const pieces = piecesOf(runs ? setAside(runs, others) : stretch);
      return [{ kind: "atom", role: "marker", pieces }];
    },
  );
}

/** A first letter in a format of its own is an ornament, which goes to the first letter of the translation. */
function tagWithInitial(items: RunItem[]): TaggedRuns | undefined {
  const at = items.findIndex((item) => item.kind === "text");
  const [first, second] = [items[at], items[at + 1]];
  const isInitial = first?.kind === "text" && /^\p{Lu}$/u.test(first.text);
  if (!isInitial || second?.kind !== "text" || !/^\p{Ll}/u.test(second.text)) return tagRuns(items);
  const runs = tagRuns(items.with(at, { ...first, format: second.format }));
  const isFirst = runs && stripTags(runs.text, "").startsWith(first.text) && !runs.text.startsWith("<x");
  return isFirst ? { ...runs, initial: { letters: 1, format: markupOf(first.format) } } : tagRuns(items);
}

function tagColumns(items: RunItem[], others: InnerSentence[]): TaggedRuns | undefined {
  const mayBeCut = items.some((item) =>
    item.kind === "text"
      ? MAY_HOLD_COLUMNS.test(item.text)
      : item.kind === "atom" && item.role === "separator",
  );
  if (!mayBeCut) return tagWithInitial(keepMarker(items));
  const columns = splitColumns(items);
  const before: RunItem[] = [];
  let main: TaggedRuns | undefined;
  for (const [index, column] of columns.entries()) {
    const isLabel = index < columns.length - 1 && isMarker(shownText(column));
    const runs = isLabel ? undefined : tagRuns(keepMarker(column));
    if (main) main.after.push(...(runs ? setAside(runs, others) : column));
    else if (runs) main = { ...runs, before: [...before, ...runs.before] };
    else before.push(...column);
  }
  return main;
}

/** Finds the segments of a paragraph. */
export function readTypedRuns(paragraph: RunItem[], options: TypingOptions): TypedParagraph {
  const { lookOf } = options;
  const others: InnerSentence[] = [];
  let worded = paragraph.filter(hasLetters);
  const isHidden = worded.length > 0 && worded.every(({ format }) => lookOf(format).isHidden);
  if (isHidden && options.skipHidden) return { others };
  const isMixed = paragraph.some((item) => item.kind === "text" && lookOf(item.format).isHidden);
  let items = tidyRuns(isMixed ? partByVisibility(paragraph, isHidden, options, others) : paragraph);

  worded = items.filter(hasLetters);
  const texts = worded.length > 0 ? worded : items.filter((item) => item.kind === "text");
  const looks = texts.map(({ format }) => lookOf(format));
  const shown = shownText(items);
  if (looks.length > 0 && looks.every(({ isFixedPitch }) => isFixedPitch)) {
    if (isCodeParagraph(shown, Boolean(options.followsCode))) return { others: [], isCode: true };
  } else if (items.length > 1) items = keepInlineCode(items, lookOf);
  if (items.length > 1 && looks.some(({ position }) => !position)) items = keepIndexes(items, lookOf);

  const runs = options.staysWhole ? tagRuns(items) : tagColumns(items, others);
  return { runs, others: runs ? others : [], isHidden, startsItem: startsItem(shown) };
}

/** Gives a paragraph's further segments their ids. */
export function addOthers({ runs, others }: TypedParagraph, add: (runs: TaggedRuns) => string): void {
  for (const other of others) other.piece.segment = add(other.runs);
  if (runs && others.length > 0) runs.others = others.map(({ piece }) => piece.segment);
}

/** The paragraph as a line of a sentence, if it can be one. `look` is what its style adds to its runs' format. */
export function lineOf(typed: TypedParagraph, look: string, isListed: boolean): Line | undefined {
  const { runs, others, isHidden } = typed;
  if (!runs || others.length > 0 || runs.initial || shownText(runs.after).trim()) return undefined;
  // A picture or a line break must not move to another paragraph.
  if (runs.tags.some((tag) => tag.kind === "atom" && (tag.holdsText || tag.role === "separator")))
    return undefined;
  // A symbol or a tick box in front of a line is its bullet.
  const hasSign = runs.text.startsWith("<x") || shownText(runs.before).trim() !== "";
  const startsItem = isListed || Boolean(typed.startsItem) || hasSign;
  return { text: runs.text, look: [look, isHidden, runs.format.key].join(), startsItem };
}

/** Gives each line of a sentence the whole sentence, and its own place in it. */
export function joinParagraphs(paragraphs: TypedParagraph[]): void {
  if (paragraphs.length < 2) return;
  const all = paragraphs.flatMap(({ runs }) => runs ?? []);
  const { text, tags, lines } = joinTypedLines(all);
  for (const [index, runs] of all.entries()) Object.assign(runs, { text, tags, line: lines[index] });
}
