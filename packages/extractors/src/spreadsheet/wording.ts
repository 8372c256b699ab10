import {
  COMPARED_SCOPE,
  foldKey,
  InlineBuilder,
  type Key,
  type KeySet,
  type Piece,
  type Segment,
  type SegmentContext,
  type SegmentPiece,
  SHEET_SCOPE,
  splitAtLookalikes,
  type Warning,
} from "@isoglot/model";
import { isCellProse } from "@isoglot/text";
import type { Calculation } from "./calculation.js";
import { Compounds } from "./compounds.js";
import type { Selection } from "./selection.js";
import { Sentences } from "./sentences.js";
import type { Workbook } from "./workbook.js";

type NewSegment = Omit<Segment, "id"> & { place: string };
export type AddSegment = (segment: NewSegment) => string;

export interface KeyRules {
  /** Characters that a lookup would not take literally. */
  wildcards: string;
  /** Whether `=` tells "Yes" from "yes". */
  caseSensitive: boolean;
}

/** Excel's limit for a column's name, a pivot item and a value that is looked up. */
const MAX_KEY_LENGTH = 255;
const SHEET_NAME = { maxLength: 31, forbidden: ":\\/?*[]" };
/** Excel keeps this sheet name for tracked changes. */
const RESERVED_SHEET = "History";
const EXAMPLES_IN_WARNING = 3;
export const PIVOT_REASON = "the pivot table";

export function edgesOf(text: string): [before: string, after: string] {
  const before = text.slice(0, text.length - text.trimStart().length);
  return [before, text.slice(Math.max(text.trimEnd().length, before.length))];
}

/** A text without formatting as a segment's text. What looks like a tag becomes an `<x/>`. */
export function tagPlainText(text: string): { text: string; tags: string[] } {
  const builder = new InlineBuilder<string>((literal) => literal);
  builder.text(text);
  return builder.finish();
}

/** Gives each distinct text of a workbook one segment, so that it reads alike wherever it stands, or none. */
export class Wording {
  readonly workbook: Workbook;
  /** Absent where all of the workbook is wanted. */
  selection?: Selection;
  private readonly addSegment: AddSegment;
  private readonly rules: KeyRules;
  private readonly kept: Map<string, string>;
  private readonly keptSheets: Map<string, string>;
  private readonly hidesSheets: boolean;
  /** By folded text. A key without segments is one that stays. */
  private readonly keys = new Map<string, Key>();
  private readonly matched: Set<string>;
  private readonly compounds: Compounds;
  private readonly pieces = new Map<string, SegmentPiece>();
  private readonly sheets = new Map<string, SegmentPiece | undefined>();
  private readonly shownTexts = new Map<string, string>();
  private readonly sentences = new Sentences();
  private readonly lists: KeySet["lists"] = [];
  private readonly limits = new Map<string, KeySet["lists"][number]>();
  private readonly reports = new Map<string, { place: string; texts: Set<string> }>();

  constructor(calculation: Calculation, rules: KeyRules, addSegment: AddSegment) {
    const { kept, compared, matched, compounds, fixed } = calculation.solve();
    this.workbook = calculation.workbook;
    this.addSegment = addSegment;
    this.rules = rules;
    this.kept = kept;
    this.keptSheets = fixed.sheets;
    this.hidesSheets = fixed.hidden ?? false;
    this.compounds = new Compounds(compounds);
    this.matched = new Set(matched.flatMap((text) => this.compounds.partsOf(text)).map(foldKey));
    for (const [text, reason] of [...kept]) this.keep(text, reason);
    for (const text of compounds.operands) {
      // "Follow-up" would have to be translated in halves.
      if (this.compounds.split(text)) this.keep(text, "a key that is joined from several cells");
    }
    const spellings = new Map<string, string>();
    for (const text of compared.flatMap((each) => this.compounds.partsOf(each))) {
      this.addKey(text, COMPARED_SCOPE);
      const other = spellings.get(foldKey(text)) ?? text.trim();
      if (rules.caseSensitive && other !== text.trim()) this.keep(text, "a comparison that heeds case");
      spellings.set(foldKey(text), other);
    }
    for (const table of this.workbook.tables.values()) {
      for (const column of table.columns) {
        this.addKey(column, `table ${table.name}`);
        if (fixed.columns) this.keep(column, fixed.columns);
      }
    }
  }

  /** Whether a text is sent for translation. One that something needs as it is, is reported. */
  admits(text: string, place: string): boolean {
    if (!isCellProse(text)) return false;
    const reason = this.kept.get(foldKey(text));
    if (reason && this.selection?.isOn !== false) this.report(reason, text, place);
    return !reason;
  }

  isKey(text: string): boolean {
    return this.keys.has(foldKey(text)) || this.isCompound(text);
  }

  /** Whether it is translated part by part. */
  isCompound(text: string): boolean {
    return this.compounds.split(text) !== undefined;
  }

  isNeeded(text: string): boolean {
    return this.isKey(text) || this.kept.has(foldKey(text));
  }

  /** Keeps a text everywhere. It must not have been given a segment yet. */
  keep(text: string, reason: string): void {
    for (const folded of [text, ...this.compounds.partsOf(text)].map(foldKey)) {
      if (!this.kept.has(folded)) this.kept.set(folded, reason);
    }
  }

  /** A plain text's translation, with its own white space around it; nothing where it stays. */
  text(text: string, place: string, context?: SegmentContext): Piece[] | undefined {
    const parts = this.compounds.split(text);
    if (parts) return parts.flatMap((part) => this.wholeText(part, place, context) ?? part);
    return this.wholeText(text, place, context);
  }

  private wholeText(text: string, place: string, context?: SegmentContext): Piece[] | undefined {
    const core = text.trim();
    if (!this.pieces.has(core)) {
      if (!this.admits(text, place)) return undefined;
      const { text: tagged, tags } = tagPlainText(core);
      const segment = this.addSegment({ text: tagged, place, ...(context && { context }) });
      this.pieces.set(core, tags.length > 0 ? { segment, atoms: tags } : { segment });
      this.keys.get(foldKey(core))?.segments.push(segment);
    }
    return this.wholeEcho(text);
  }

  /** The same, but only for a text that is translated elsewhere. */
  echo(text: string): Piece[] | undefined {
    return (
      this.compounds.split(text)?.flatMap((part) => this.wholeEcho(part) ?? part) ?? this.wholeEcho(text)
    );
  }

  private wholeEcho(text: string): Piece[] | undefined {
    const piece = this.pieces.get(text.trim());
    if (!piece) return undefined;
    this.selection?.use(piece.segment);
    const [before, after] = edgesOf(text);
    return before || after ? [before, piece, after] : [piece];
  }

  /** The segment for a text that is only ever shown, and that nothing depends on. */
  shown(segment: NewSegment): string {
    const id = this.shownTexts.get(segment.text) ?? this.addSegment(segment);
    this.shownTexts.set(segment.text, id);
    this.selection?.use(id);
    return id;
  }

  /** The same for a plain text, such as a prompt. Where a cell says the same, it reads like the cell. */
  label(text: string, details: Omit<NewSegment, "text">): Piece[] | undefined {
    const echo = this.echo(text);
    if (echo || !isCellProse(text)) return echo;
    const { text: tagged, tags: atoms } = tagPlainText(text.trim());
    const [before, after] = edgesOf(text);
    return [before, { segment: this.shown({ text: tagged, ...details }), atoms }, after];
  }

  /** The segment for a text that a formula joins together. */
  sentence(tagged: string, place: string): string {
    const segment = this.shown({ text: tagged, place });
    this.sentences.add(tagged, segment);
    return segment;
  }

  /** A formula's cached result, for programs that show it without computing. Nothing is sent for it. */
  result(text: string): Piece[] | undefined {
    const echo = this.echo(text);
    if (echo || this.isNeeded(text)) return echo;
    const found = this.sentences.match(text.trim());
    const atoms = found?.values.map((value) => this.pieces.get(value) ?? value);
    return found && [{ segment: found.segment, atoms }];
  }

  /** The segment for a text with mixed formatting; nothing where it stays. `atoms` is what its tags show. */
  formatted(text: string, spelling: NewSegment, atoms: string[]): string | undefined {
    if (!this.admits(text, spelling.place)) return undefined;
    const segment = this.addSegment(spelling);
    if (!this.pieces.has(text.trim())) this.pieces.set(text.trim(), { segment, atoms });
    // It goes first, so that it keeps its spans.
    this.keys.get(foldKey(text))?.segments.unshift(segment);
    return segment;
  }

  /** The items of a list that stands in one string, with commas between them. */
  list(items: string[], place: string): Piece[] {
    const pieces = items.flatMap((item, index) => [
      index > 0 ? "," : "",
      ...(this.text(item, place) ?? [item]),
    ]);
    for (const item of items) {
      const key = this.keys.get(foldKey(item));
      if (key) key.forbidden = `${key.forbidden ?? ""},`;
    }
    const segments = pieces.flatMap((piece) =>
      typeof piece !== "string" && "segment" in piece ? piece.segment : [],
    );
    const used = pieces.filter((piece) => typeof piece === "string").join("").length;
    this.lists.push({ segments, room: MAX_KEY_LENGTH - used });
    return pieces;
  }

  /** Says that translations may fill only so many characters together. Where they need more, their sources stay. */
  limit(segments: string[], room: number): void {
    // A column can repeat one formula in thousands of rows.
    const name = segments.join();
    if (segments.length > 0 && room < (this.limits.get(name)?.room ?? Number.POSITIVE_INFINITY))
      this.limits.set(name, { segments, room });
  }

  /** A sheet's new name; nothing where it stays, or where there is no such sheet. */
  sheet(spelling: string): SegmentPiece | undefined {
    const name = this.workbook.sheets.find((each) => each.toUpperCase() === spelling.toUpperCase());
    if (name === undefined || this.sheets.has(name)) return this.sheets.get(name ?? "");
    const place = `sheet ${name}`;
    const reason = this.keptSheets.get(name);
    const isWords = !this.hidesSheets && isCellProse(name) && splitAtLookalikes(name).length === 1;
    if (isWords && reason) this.report(reason, name, place);
    const segment = { text: name, place, context: { role: "sheet name" }, maxLength: SHEET_NAME.maxLength };
    this.sheets.set(name, isWords && !reason ? { segment: this.addSegment(segment) } : undefined);
    return this.sheets.get(name);
  }

  finish(): { keys: KeySet; warnings: Warning[] } {
    const keys: Key[] = [];
    const taken: KeySet["taken"] = { [SHEET_SCOPE]: [RESERVED_SHEET] };
    const take = (scope: string, text: string) => {
      taken[scope] ??= [];
      taken[scope].push(text);
    };
    for (const name of this.workbook.sheets) {
      const piece = this.sheet(name);
      const maxLength = SHEET_NAME.maxLength - edgesOf(name).join("").length;
      if (piece) keys.push({ segments: [piece.segment], scopes: [SHEET_SCOPE], ...SHEET_NAME, maxLength });
      else take(SHEET_SCOPE, name);
    }
    for (const [text, key] of this.keys) {
      if (key.segments.length > 0) keys.push(this.withRules(text, key));
      else if (/\p{L}/u.test(text)) for (const scope of key.scopes) take(scope, text);
    }
    return {
      keys: { keys, taken, lists: [...this.lists, ...this.limits.values()] },
      warnings: this.warnings(),
    };
  }

  private withRules(text: string, key: Key): Key {
    const wildcards = this.matched.has(text)
      ? [...this.rules.wildcards].filter((each) => !text.includes(each))
      : [];
    const forbidden = (key.forbidden ?? "") + wildcards.join("") + this.compounds.marksAround(text);
    return {
      ...key,
      ...(forbidden && { forbidden }),
      ...(text.length <= MAX_KEY_LENGTH && { maxLength: MAX_KEY_LENGTH }),
    };
  }

  /** Says that a text must stay different from the others of a scope. It must not have a segment yet. */
  addKey(text: string, scope: string): void {
    const key = this.keys.get(foldKey(text)) ?? { segments: [], scopes: [] };
    if (!key.scopes.includes(scope)) key.scopes.push(scope);
    this.keys.set(foldKey(text), key);
    if (splitAtLookalikes(text).length > 1) this.keep(text, "a comparison or a table");
  }

  private report(reason: string, text: string, place: string): void {
    const report = this.reports.get(reason) ?? { place, texts: new Set() };
    this.reports.set(reason, report);
    report.texts.add(text.trim());
  }

  private warnings(): Warning[] {
    return [...this.reports].map(([reason, { place, texts }]) => {
      const examples = [...texts].slice(0, EXAMPLES_IN_WARNING).map((text) => `"${text}"`);
      const rest = texts.size - examples.length;
      const listed = examples.join(", ") + (rest > 0 ? ` and ${rest} more` : "");
      return {
        // What a pivot table needs is the bulk of its workbook's data, not a stray word.
        code: reason.startsWith(PIVOT_REASON) ? "part-failed" : "text-kept",
        place,
        message: `Not translated, because ${reason} depends on the exact text: ${listed}.`,
      };
    });
  }
}
