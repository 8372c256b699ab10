import { IsoglotError, parseLanguageCode } from "@isoglot/model";
import { decodeText, XML_DECLARATION } from "@isoglot/platform/text-encoding";
import {
  childElements,
  descendants,
  findChild,
  parseXml,
  textOf,
  type XmlElement,
} from "@isoglot/platform/xml";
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

const UNTRANSLATED = /^(new|needs-translation|initial)$/;
/** Some tools never change a state, so one of the above over other words than the source's says nothing. */
const UNCONFIRMED = /^needs-(?!translation$)/;

const isBlank = (pieces: readonly Piece[]) =>
  pieces.every((piece) => piece.kind === "text" && !piece.text.trim());

/** A tool that splits a unit into sentences marks each, and leaves those empty that are not done. */
function lacksSentence(target: XmlElement): boolean {
  return descendants(target, "mrk").some(
    (mark) => mark.attributes.mtype === "seg" && isBlank(readInline(mark)),
  );
}

/** A `trans-unit` of XLIFF 1, or a `segment` or `ignorable` of XLIFF 2. */
function readPart(part: XmlElement): Omit<Unit, "id"> {
  const [sourceElement, targetElement] = [findChild(part, "source"), findChild(part, "target")];
  const source = sourceElement ? readInline(sourceElement) : [];
  const target = targetElement ? readInline(targetElement) : [];
  if (part.local === "ignorable") return { source, target: targetElement ? target : source, isDraft: false };
  const state = targetElement?.attributes.state ?? part.attributes.state ?? "";
  const isCopy = UNTRANSLATED.test(state) && JSON.stringify(source) === JSON.stringify(target);
  const isOpen = !targetElement || isBlank(target) || isCopy || lacksSentence(targetElement);
  const isDraft = UNCONFIRMED.test(state) && part.attributes.approved !== "yes";
  return { source, target: isOpen ? undefined : target, isDraft };
}

function readUnit(element: XmlElement): Unit {
  const isPart = ({ local }: XmlElement) => local === "segment" || local === "ignorable";
  const parts = (element.local === "unit" ? childElements(element).filter(isPart) : [element]).map(readPart);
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
  const root = /^\s*</.test(text) ? parseXml(text.trimStart()) : undefined;
  if (root?.local !== "xliff") throw new IsoglotError("wrong-format", "This is not an XLIFF file.");
  return childElements(root, "file").map((file) => {
    const { attributes } = file;
    const units = [...descendants(file, "trans-unit"), ...descendants(file, "unit")];
    return {
      original: attributes.original,
      from: parseLanguageCode(attributes["source-language"] ?? root.attributes.srcLang ?? ""),
      to: parseLanguageCode(attributes["target-language"] ?? root.attributes.trgLang ?? ""),
      record: recordIn(file),
      units: units.map(readUnit),
    };
  });
}
