import {
  InlineBuilder,
  type Range,
  type RunDialect,
  type RunInitial,
  type RunSentence,
  type RunsSlot,
  type RunTag,
  type SegmentContext,
  type TypedLine,
} from "@isoglot/model";
import {
  type AtomItem,
  type EdgeItem,
  literalAtom,
  markupOf,
  NO_FORMAT,
  piecesOf,
  type RunFormat,
  type RunItem,
} from "./run-items.js";
import { looksAlike, mergeAtoms, tidyRuns } from "./tidy-runs.js";

export interface SpanItem {
  kind: "span";
  format: RunFormat;
  open?: EdgeItem;
  close?: EdgeItem;
}

/** A paragraph as a segment's text, and everything that is needed to write it back. */
export interface TaggedRuns {
  text: string;
  format: RunFormat;
  tags: (AtomItem | SpanItem)[];
  before: RunItem[];
  after: RunItem[];
  /** As in `RunsSlot`. */
  others?: string[];
  line?: TypedLine;
  initial?: RunInitial;
}

const NEEDS_TAGS_OR_TRIMMING = /<|^\s|\s$/;

const hasLetters = (item: RunItem) => item.kind === "text" && /\p{L}/u.test(item.text);
const isSeparator = (item: RunItem) => item.kind === "atom" && item.role === "separator";
const isSaid = (item: RunItem) =>
  item.kind === "text" ? item.text.trim() !== "" : item.kind === "atom" && item.role === "word";

/** For each end of a container, the index of its other end. */
function partnersOf(items: RunItem[]): Map<number, number> {
  const partners = new Map<number, number>();
  const opened: number[] = [];
  for (const [index, { kind }] of items.entries()) {
    if (kind === "open") opened.push(index);
    const open = kind === "close" ? opened.pop() : undefined;
    if (open !== undefined) partners.set(open, index).set(index, open);
  }
  return partners;
}

/** The items that make the sentence: not a list number before a tab, nor a page number after one. */
function findSentence(items: RunItem[]): Range | undefined {
  const [first, last] = [items.findIndex(hasLetters), items.findLastIndex(hasLetters)];
  if (first < 0) return undefined;
  const from = items.findLastIndex((item, index) => index < first && isSeparator(item));
  const to = items.findIndex((item, index) => index > last && isSeparator(item));
  let start = items.findIndex((item, index) => index > from && isSaid(item));
  let end = items.findLastIndex((item, index) => (to < 0 || index < to) && isSaid(item));
  for (const [index, partner] of [...partnersOf(items)].filter(([at]) => at >= start && at <= end)) {
    [start, end] = [Math.min(start, index, partner), Math.max(end, index, partner)];
  }
  return { start, end: end + 1 };
}

function trimSpaces(before: RunItem[], sentence: RunItem[], after: RunItem[]): void {
  const first = sentence[0];
  if (first?.kind === "text" && first.text !== first.text.trimStart()) {
    const text = first.text.trimStart();
    before.push({ ...first, text: first.text.slice(0, -text.length) });
    sentence[0] = { ...first, text };
  }
  const last = sentence.at(-1);
  if (last?.kind === "text" && last.text !== last.text.trimEnd()) {
    const text = last.text.trimEnd();
    after.unshift({ ...last, text: last.text.slice(text.length) });
    sentence[sentence.length - 1] = { ...last, text };
  }
}

/** The format of most of the text that is not inside a further container. */
function mainFormat(items: RunItem[], outer: RunFormat): RunFormat {
  const lengths = new Map<string, number>();
  let [main, most, depth] = [outer, 0, 0];
  for (const item of items) {
    if (item.kind === "open") depth++;
    if (item.kind === "close") depth--;
    if (item.kind !== "text" || depth > 0) continue;
    const length = (lengths.get(item.format.key) ?? 0) + item.text.length;
    lengths.set(item.format.key, length);
    if (length > most) [main, most] = [item.format, length];
  }
  return main;
}

function tagSentence(items: RunItem[]): Omit<TaggedRuns, "before" | "after"> {
  const format = mainFormat(items, items.find((item) => item.kind === "text")?.format ?? NO_FORMAT);
  const partners = partnersOf(items);
  const containers: SpanItem[] = [];
  let styled: RunFormat | undefined;
  const surrounding = () => containers.at(-1)?.format ?? format;
  const builder = new InlineBuilder<AtomItem | SpanItem>((text) =>
    literalAtom(text, styled ?? surrounding()),
  );

  for (const [index, item] of items.entries()) {
    const next = item.kind === "atom" ? items[index + 1] : item;
    if (styled && (next?.kind !== "text" || next.format.key !== styled.key)) {
      builder.close();
      styled = undefined;
    }
    if (item.kind === "atom") builder.atom(item);
    else if (item.kind === "text") {
      if (!styled && !looksAlike(surrounding(), item)) {
        builder.open({ kind: "span", format: item.format });
        styled = item.format;
      }
      builder.text(item.text);
    } else if (item.kind === "open") {
      const inside = items.slice(index + 1, partners.get(index));
      const span: SpanItem = { kind: "span", format: mainFormat(inside, surrounding()), open: item };
      builder.open(span);
      containers.push(span);
    } else {
      builder.close();
      const span = containers.pop();
      if (span) span.close = item;
    }
  }
  return { format, ...builder.finish() };
}

/** Makes one segment of a paragraph, however its runs are split. Gives nothing where it has no words. */
export function tagRuns(paragraph: RunItem[]): TaggedRuns | undefined {
  const items = tidyRuns(paragraph);
  const only = items.length === 1 ? items[0] : undefined;
  // Most paragraphs are one run with nothing round it.
  if (only?.kind === "text" && !NEEDS_TAGS_OR_TRIMMING.test(only.text))
    return hasLetters(only)
      ? { text: only.text, tags: [], format: only.format, before: [], after: [] }
      : undefined;
  const range = findSentence(items);
  if (!range) return undefined;
  const [before, after] = [items.slice(0, range.start), items.slice(range.end)];
  const sentence = mergeAtoms(items.slice(range.start, range.end));
  trimSpaces(before, sentence, after);
  const { text, tags, format } = tagSentence(sentence);
  return { text, tags, format, before, after };
}

function tagOf(tag: AtomItem | SpanItem): RunTag {
  if (tag.kind === "atom") return { pieces: tag.pieces, ...(tag.order && { order: tag.order }) };
  const { format, open, close } = tag;
  if (open && close) return { format: markupOf(format), open: open.pieces, close: close.pieces };
  return { format: markupOf(format), ...(format.longest && { longest: format.longest }) };
}

export function sentenceOf({ format, tags }: TaggedRuns, segment: string): RunSentence {
  return { segment, format: markupOf(format), ...(tags.length > 0 && { tags: tags.map(tagOf) }) };
}

/** Where a paragraph's runs lie, and the markup that they are written in. */
export interface RunsPlace extends Range {
  dialect: RunDialect;
  prefix: string;
}

export function runsSlot(runs: TaggedRuns, place: RunsPlace, segment: string): RunsSlot {
  const slot: RunsSlot = { kind: "runs", ...place, ...sentenceOf(runs, segment) };
  if (runs.others) slot.others = runs.others;
  if (runs.line) slot.line = runs.line;
  if (runs.initial) slot.initial = runs.initial;
  if (runs.before.length > 0) slot.before = piecesOf(runs.before);
  if (runs.after.length > 0) slot.after = piecesOf(runs.after);
  return slot;
}

/** In characters. The translator needs only the gist of a long citation or line of code. */
const LONGEST_MEANING = 60;

function meaningOf({ meaning, text = "", role }: AtomItem): string {
  if (meaning) return meaning;
  if (text.trim()) return text.trim().slice(0, LONGEST_MEANING);
  if (role === "separator") return text.includes("\n") ? "line break" : "tab";
  return role === "word" ? "symbol" : "invisible mark";
}

/** A segment's context, with what each of its `<x/>` stands for. */
export function contextOf({ tags }: TaggedRuns, context?: SegmentContext): { context?: SegmentContext } {
  const atoms = tags.flatMap((tag, index) => (tag.kind === "atom" ? [[index + 1, meaningOf(tag)]] : []));
  if (atoms.length === 0) return context ? { context } : {};
  return { context: { ...context, standsFor: Object.fromEntries(atoms) } };
}

/** The text that each tag shows, for a copy of the segment that has no formatting. */
export function shownTags(runs: TaggedRuns): string[] {
  return runs.tags.map((tag) => (tag.kind === "atom" ? (tag.text ?? "") : ""));
}
