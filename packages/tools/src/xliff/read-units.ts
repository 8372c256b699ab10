import { isUnit, languagesOf, partsOf, type UnitPart, xliffRootOf } from "@isoglot/extractors/xliff-units";
import { IsoglotError } from "@isoglot/model";
import {
  childElements,
  descendants,
  findChild,
  parseXmlDocument,
  textOf,
  type XmlElement,
} from "@isoglot/platform/xml";
import { decodeText, XML_DECLARATION } from "@isoglot/text/encoding";
import { type Piece, readInline } from "./read-inline.js";
import { RECORD_AUTHOR, readRecord, type SourceRecord } from "./source-record.js";

export interface Unit {
  id: string;
  source: Piece[];
  /** Absent where some of it is still to be translated. */
  target?: Piece[];
  /** Its state says that nobody has confirmed it. */
  isDraft: boolean;
}

export interface ReturnedXliff {
  /** The source file's name. */
  original?: string;
  from?: string;
  to?: string;
  record?: SourceRecord;
  units: Unit[];
}

const UNCONFIRMED = /^needs-(?!translation$)/;

const isBlank = (pieces: readonly Piece[]) =>
  pieces.every((piece) => piece.kind === "text" && !piece.text.trim());

/** A tool that splits a unit into sentences marks each, and leaves those empty that are not done. */
function lacksSentence(target: XmlElement): boolean {
  return descendants(target, "mrk").some(
    (mark) => mark.attributes.mtype === "seg" && isBlank(readInline(mark)),
  );
}

function readPart(given: UnitPart): Omit<Unit, "id"> {
  const { element: part, source: sourceElement, target: targetElement, state, isStandIn } = given;
  const source = sourceElement ? readInline(sourceElement) : [];
  const target = targetElement ? readInline(targetElement) : [];
  if (part.local === "ignorable") return { source, target: targetElement ? target : source, isDraft: false };
  // Some tools never change a state, so over other words than the source's it says nothing.
  const isCopy = isStandIn && JSON.stringify(source) === JSON.stringify(target);
  const isOpen = !targetElement || isBlank(target) || isCopy || lacksSentence(targetElement);
  const isDraft = UNCONFIRMED.test(state) && part.attributes.approved !== "yes";
  return { source, target: isOpen ? undefined : target, isDraft };
}

function readUnit(element: XmlElement): Unit {
  const parts = partsOf(element).map(readPart);
  return {
    id: element.attributes.id ?? "",
    source: parts.flatMap(({ source }) => source),
    target: parts.every(({ target }) => target) ? parts.flatMap(({ target = [] }) => target) : undefined,
    isDraft: parts.some(({ isDraft }) => isDraft),
  };
}

function recordIn(file: XmlElement): SourceRecord | undefined {
  const holder = findChild(file, "header") ?? findChild(file, "notes");
  const notes = holder ? childElements(holder, "note") : [];
  return notes
    .filter(({ attributes }) => (attributes.from ?? RECORD_AUTHOR) === RECORD_AUTHOR)
    .map((note) => readRecord(textOf(note)))
    .find(Boolean);
}

/** Reads XLIFF 1.2 or 2, as a CAT tool saves it. There is a result for each `<file>`. */
export function readUnits(bytes: Uint8Array): ReturnedXliff[] {
  const { text } = decodeText(bytes, { declaration: XML_DECLARATION });
  if (!/^\s*</.test(text)) throw new IsoglotError("wrong-format", "This is not an XLIFF file.");
  return childElements(xliffRootOf(parseXmlDocument(text.trimStart())), "file").map((file) => ({
    original: file.attributes.original,
    ...languagesOf(file),
    record: recordIn(file),
    units: descendants(file).filter(isUnit).map(readUnit),
  }));
}
