import type { Piece, Range, SegmentContext } from "@isoglot/model";
import { childElements, findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import { type Part, parsePart } from "../ooxml/office-package.js";
import { decodeXstring, readRichString } from "../ooxml/rich-string.js";
import { runsSlot, shownTags } from "../ooxml/tag-runs.js";
import { spliceContent } from "../spreadsheet/slots.js";
import type { Wording } from "../spreadsheet/wording.js";
import type { Content } from "./site.js";

const CELL_LENGTH = 32_767;

/** A shared string, an inline one, or text that is stored as a cell's value. */
export interface CellString extends Content {
  part: Part;
  rich?: ReturnType<typeof readRichString>;
  /** Phonetic guides. */
  guides?: Range[];
  /** Many cells can point at a shared string, and it is read for the first. */
  isRead: boolean;
  /** The segment of a rich string. */
  segment?: string;
  /** The content of a shared string's element. */
  shared?: Range;
}

/** Reads an `si`, an `is` or a `v`. */
export function readCellString(element: XmlElement, part: Part): CellString {
  const runs = childElements(element, "r");
  const plain = element.local === "v" ? element : findChild(element, "t");
  const texts = [plain, ...runs.map((run) => findChild(run, "t"))];
  const text = texts.map((each) => (each ? decodeXstring(textOf(each)) : "")).join("");
  const { contentStart, contentEnd } = plain ?? element;
  const string: CellString = { text, contentStart, contentEnd, part, isRead: false };
  const guides = childElements(element, "rPh");
  if (guides.length > 0) string.guides = guides.map(({ start, end }) => ({ start, end }));
  if (runs.length === 0) return string;
  string.rich = readRichString(element);
  // Its only words are addresses.
  if (!string.rich) string.isRead = true;
  return string;
}

export function readSharedStrings(part: Part, withRanges: boolean): CellString[] {
  const strings: CellString[] = [];
  const consume = (element: XmlElement) => {
    if (element.local !== "si") return false;
    const string = readCellString(element, part);
    if (withRanges) string.shared = { start: element.contentStart, end: element.contentEnd };
    strings.push(string);
    if (element.parent) element.parent.children.length = 0;
    return true;
  };
  parsePart(part, { consume });
  return strings;
}

/** Keys are handled as plain text, which a rich string with an address in it or of several parts cannot be. */
export function keepIfUnfitAsKey({ rich, text }: CellString, wording: Wording): void {
  if (!rich || !wording.isKey(text)) return;
  if (wording.isCompound(text) || rich.runs.tags.some(({ kind }) => kind === "atom")) {
    wording.keep(text, "a comparison or a table");
  }
}

function onlySegment(pieces: Piece[] = []): string | undefined {
  const [piece] = pieces;
  const isAlone = pieces.length === 1 && typeof piece === "object" && "segment" in piece && !piece.atoms;
  return isAlone ? piece.segment : undefined;
}

export function addCellString(
  string: CellString,
  wording: Wording,
  place: string,
  context?: SegmentContext,
): void {
  const { text, part, rich, guides = [] } = string;
  string.isRead = true;
  if (rich) {
    const spelling = { text: rich.runs.text, place, ...(context && { context }) };
    const segment = wording.formatted(text, spelling, shownTags(rich.runs));
    string.segment = segment;
    if (segment) part.slots.push(runsSlot(rich.runs, rich.place, segment));
    return;
  }
  const pieces = wording.text(text, place, context);
  // No translation is eight times as long as its source, and a limit on every cell would fill the memory.
  const limit =
    text.length * 8 > CELL_LENGTH && ({ length: CELL_LENGTH, excess: "keep-source", place } as const);
  const segment = limit ? undefined : onlySegment(pieces);
  if (segment)
    part.slots.push({ kind: "cell-string", segment, start: string.contentStart, end: string.contentEnd });
  else spliceContent(part, string, pieces, { escape: "xstring-text", ...(limit && { limit }) });
  for (const guide of guides) {
    for (const piece of pieces ?? []) {
      if (typeof piece === "object" && "segment" in piece)
        part.slots.push({ kind: "stale", segment: piece.segment, ...guide });
    }
  }
}

/** Tells the selection of a further cell that shows a string. */
export function useCellString({ text, segment }: CellString, wording: Wording): void {
  if (segment) wording.selection?.use(segment);
  else wording.echo(text);
}
