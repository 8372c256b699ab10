import {
  type LinePosition,
  lineFinder,
  type ProseTextSlot,
  type Range,
  type Segment,
  type SegmentContext,
  type Settings,
  type Slot,
  type Warning,
  type WarningCode,
} from "@isoglot/model";
import { KeptValues } from "./kept-values.js";

export interface Findings {
  segments: Segment[];
  slots: Slot[];
  warnings: Warning[];
}

export interface ScopeOptions {
  /** Keeps ids apart where a document has many texts. */
  idPrefix?: string;
  /** The text's own name, put before each line number. */
  place?: string;
  settings?: Pick<Settings, "all_values">;
}

/** What all the scopes of one document add to. */
interface Collection extends Omit<ScopeOptions, "settings"> {
  text: string;
  kept: KeptValues;
  placed: { offset: number; segment: Segment }[];
  slots: Slot[];
  warnings: Warning[];
  idCounts: Map<string, number>;
  positionOf(offset: number): LinePosition;
  /** The last heading seen. */
  heading?: string;
}

/** A text being read: a whole document, or an excerpt in another syntax, such as a diagram in Markdown. */
export interface Scope {
  text: string;
  /** Turns an offset of `text` into one of the document. */
  locate(offset: number): number;
  within?: ProseTextSlot["within"];
  collection: Collection;
}

export function openScope(text: string, { idPrefix, place, settings }: ScopeOptions = {}): Scope {
  const empty = { placed: [], slots: [], warnings: [], idCounts: new Map() };
  const collection = {
    text,
    kept: new KeptValues(settings),
    idPrefix,
    place,
    positionOf: lineFinder(text),
    ...empty,
  };
  return { text, locate: (offset) => offset, collection };
}

/** A scope for `text`, which stands for as many characters of its parent from `start` on. */
export function excerptAt(scope: Scope, start: number, text: string): Scope {
  return { ...scope, text, locate: (offset) => scope.locate(start + offset) };
}

function locateRange(scope: Scope, { start, end }: Range): Range {
  return { start: scope.locate(start), end: scope.locate(end) };
}

function placeOf({ collection, locate }: Scope, offset: number): string {
  const line = `line ${collection.positionOf(locate(offset)).line}`;
  return collection.place ? `${collection.place}, ${line}` : line;
}

/** FNV-1a. */
function fingerprint(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash >>> 0).toString(36).padStart(7, "0");
}

/** An id comes from the segment's own text, so that it outlives edits elsewhere in the document. */
export function addSegment(scope: Scope, offset: number, text: string, given: SegmentContext = {}): Segment {
  const { collection } = scope;
  const stem = (collection.idPrefix ?? "") + fingerprint(text);
  const count = (collection.idCounts.get(stem) ?? 0) + 1;
  collection.idCounts.set(stem, count);
  const [id, place] = [count > 1 ? `${stem}-${count}` : stem, placeOf(scope, offset)];
  const heading = given.role === "heading" ? undefined : collection.heading;
  const context = Object.entries({ heading, ...given }).filter(([, value]) => value);
  const segment: Segment =
    context.length > 0 ? { id, text, place, context: Object.fromEntries(context) } : { id, text, place };
  collection.placed.push({ offset: scope.locate(offset), segment });
  return segment;
}

/** Adds a slot whose range is in the scope's offsets. */
export function addSlot(scope: Scope, slot: Slot): void {
  const { start, end } = locateRange(scope, slot);
  scope.collection.slots.push(start === slot.start && end === slot.end ? slot : { ...slot, start, end });
}

export function warnAt(scope: Scope, offset: number, code: WarningCode, message: string): void {
  scope.collection.warnings.push({ code, message, place: placeOf(scope, offset) });
}

/** Asked about a value that looks like code: whether it is translated all the same. If not, a warning counts it. */
export function isWantedCode(scope: Scope, offset: number, value: string): boolean {
  return scope.collection.kept.includes(value, () => placeOf(scope, offset));
}

export function findingsOf({ collection: { placed, slots, warnings, kept } }: Scope): Findings {
  const segments = placed.toSorted((a, b) => a.offset - b.offset).map(({ segment }) => segment);
  return { segments, slots, warnings: [...warnings, ...kept.warnings()] };
}
