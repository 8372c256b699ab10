import type {
  ExtractContext,
  Message,
  Segment,
  SegmentContext,
  Slot,
  TagMarkup,
  ValueSlot,
  Warning,
} from "@isoglot/model";
import { accessMarkIn } from "@isoglot/text";
import { KeptValues } from "../text/kept-values.js";
import { describeAtoms } from "../text/stands-for.js";
import type { Entry, StringValue } from "./catalog.js";
import { buildIcuMessage, ICU_CHOICE, parseIcu } from "./icu.js";
import { keyFilter } from "./key-filter.js";
import { buildMessage, tokenize } from "./tokens.js";
import { buildWikiMessage, WIKI_CHOICE } from "./wiki.js";

/** What the extraction of one locale file adds to. */
export interface Collector {
  text: string;
  from?: string;
  /** One `undefined` where no target is known, as in `isoglot extract`. */
  targets: (string | undefined)[];
  wants(key: string): boolean;
  /** Translations that the file already holds are kept. */
  merges: boolean;
  kept: KeptValues;
  segments: Segment[];
  slots: Slot[];
  warnings: Warning[];
  idCounts: Map<string, number>;
}

/** Whose message it is, and what the translator is told about it. */
export interface MessageOwner extends Pick<Entry, "key" | "comment" | "maxLength"> {
  place?: string;
  meaning?: string;
  /** The one target that needs it. */
  target?: string;
}

export function openCollector(
  text: string,
  { from, targets, settings, onlyKeys }: ExtractContext,
): Collector {
  const [isLetThrough, needed] = [keyFilter(settings), onlyKeys && new Set(onlyKeys)];
  const empty = { segments: [], slots: [], warnings: [], idCounts: new Map() };
  return {
    text,
    from,
    targets: targets.length > 0 ? targets : [undefined],
    wants: (key) => (needed?.has(key) ?? true) && isLetThrough(key),
    merges: settings.merge,
    kept: new KeptValues(settings),
    ...empty,
  };
}

export const onlyFor = (target: string | undefined) => (target ? { onlyFor: [target] } : {});

export function segmentsIn(message: Message): string[] {
  return message.flatMap((piece) => (typeof piece === "object" && "segment" in piece ? piece.segment : []));
}

/** An id is the key, so that it outlives edits elsewhere in the file. */
function uniqueId({ idCounts }: Collector, stem: string): string {
  let id = stem;
  let count = idCounts.get(stem) ?? 0;
  while (idCounts.has(id)) id = `${stem}~${++count}`;
  idCounts.set(id, 1).set(stem, Math.max(count, 1));
  return id;
}

function addSegment(collector: Collector, text: string, owner: MessageOwner, form?: string): Segment {
  const { key, comment, maxLength, target } = owner;
  // Translations are kept in a plain object, in which `constructor` and `__proto__` are taken.
  const id = uniqueId(
    collector,
    `${key === "" || key in Object.prototype ? "." : ""}${key}${target ? `@${target}` : ""}`,
  );
  const context: SegmentContext = { key };
  const meaning = form && owner.meaning ? `${owner.meaning}; ${form}` : form || owner.meaning;
  if (comment) context.comment = comment;
  if (meaning) context.meaning = meaning;
  const segment: Segment = { id, text, place: owner.place ?? (key || "the whole file"), context };
  if (maxLength) segment.maxLength = maxLength;
  if (target) segment.onlyFor = [target];
  collector.segments.push(segment);
  return segment;
}

/** A placeholder of a message may be one of the tags of its value, which stands for the file's own markup. */
function asWritten(markup: TagMarkup, outer: readonly TagMarkup[] = []): string {
  const own = typeof markup === "string" ? markup : "";
  const inFile = outer[Number(/^<x(\d+)\/>$/.exec(own)?.[1]) - 1];
  return typeof inFile === "string" ? inFile : own;
}

/** Whether a value's wording depends on the target's plural rules. */
export function hasChoices({ text, syntax }: Pick<StringValue, "text" | "syntax">): boolean {
  return syntax === undefined && text.includes("{") && (ICU_CHOICE.test(text) || WIKI_CHOICE.test(text));
}

/** Adds the segments of a value. Nothing, with a warning, where it is an ICU message that is not valid. */
export function readMessage(
  collector: Collector,
  value: Pick<StringValue, "text" | "syntax" | "grammar" | "accessMarks"> &
    Partial<Pick<StringValue, "tags">>,
  owner: MessageOwner,
): Message | undefined {
  const { text, syntax, grammar, accessMarks = ["&", "&&"] } = value;
  const add = (words: string, tags: readonly TagMarkup[], form?: string) => {
    const segment = addSegment(collector, words, owner, form);
    const standsFor = describeAtoms(tags, (markup) => asWritten(markup, value.tags));
    if (standsFor) segment.context = { ...segment.context, standsFor };
    const accessMark = accessMarkIn(words, accessMarks);
    if (accessMark) segment.accessMark = accessMark;
    return segment.id;
  };
  const keep = (message: string) => {
    const place = owner.place ?? owner.key;
    if (collector.warnings.at(-1)?.place !== place)
      collector.warnings.push({ code: "text-kept", message, place });
  };
  if (!hasChoices(value)) {
    if (syntax === "java" && /\{\d+,\s*choice/.test(text))
      keep("The words inside a choice format are not translated.");
    return buildMessage(tokenize(text, syntax, grammar), { syntax, addSegment: add });
  }
  const target = owner.target === collector.from ? undefined : owner.target;
  if (WIKI_CHOICE.test(text)) return buildWikiMessage(text, { target, addSegment: add });
  const elements = parseIcu(text);
  if (elements) return buildIcuMessage(text, elements, { target, addSegment: add });
  keep("This is not a valid ICU message, so it is not translated.");
  return undefined;
}

export function valueSlot({ start, end, style, tags }: StringValue, message: Message): ValueSlot {
  const slot: ValueSlot = { kind: "value", start, end, style, message };
  if (tags.length > 0) slot.tags = tags;
  return slot;
}

/** Adds a value that is translated where it stands. */
export function addValue(collector: Collector, value: StringValue, owner: MessageOwner): void {
  const byTarget = hasChoices(value);
  for (const target of byTarget && !owner.target ? collector.targets : [owner.target]) {
    const message = readMessage(collector, value, { ...owner, target });
    if (!message) continue;
    const slot = { ...valueSlot(value, message), ...onlyFor(target) };
    if (byTarget && target !== collector.from) slot.needs = segmentsIn(message);
    collector.slots.push(slot);
  }
}
