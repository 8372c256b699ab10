// A file as the checks see it: its words, with code, addresses and markup set apart.
import { basename, resolve } from "node:path";
import { type Catalog, type Entry, leavesOf, openCatalog } from "@isoglot/extractors/messages";
import { type Hooks, type LinePosition, lineFinder, type Segment, type SegmentContext } from "@isoglot/model";
import type { Session, Source } from "@isoglot/pipeline";
import { type ExtractedDocument, extractDocument, languageOfPath, localeFormatOf } from "@isoglot/pipeline";
import { protect } from "@isoglot/text";
import type { Finding } from "./findings.js";
import { findOrigins, type Origin, type Origins } from "./origins.js";

export interface Passage extends SegmentContext {
  /** With a tag for all that is not words. */
  text: string;
  /** What the tags stand for, as far as that is known. */
  literals: ReadonlyMap<string, string>;
  place?: string;
  origin?: Origin;
  /** Absent where it is read from a locale file's entry. */
  segment?: Segment;
}

export interface CheckedFile {
  path: string;
  source: Source;
  document: ExtractedDocument;
  /** In a bilingual file, the translations. */
  passages: Passage[];
  /** As it was given, or as the file or its path states it. */
  language?: string;
  origins?: Origins;
  catalog?: Catalog;
  /** Where a person would look for a passage, or for an offset in it. */
  locate(passage?: Passage, offset?: number): Pick<Finding, "file" | "line" | "column" | "place">;
}

export interface ReadOptions extends Hooks {
  language?: string;
  /** The languages whose plural forms the passages are to have. */
  targets?: string[];
}

function segmentPassage(segment: Segment, origin: Origin | undefined): Passage {
  const { text, literals } = protect(segment.text);
  const all = origin ? new Map([...origin.literals, ...literals]) : literals;
  return { ...segment.context, text, literals: all, place: segment.place, origin, segment };
}

export function entryPassage({ key, start, end }: Entry, value: string): Passage {
  const { text, literals } = protect(value);
  return { key, place: key, text, literals, origin: { start, end, literals, markup: [] } };
}

/** A bilingual entry's source or translation: one text, or one for each plural form. */
export const formsOf = (value = "") => value.split("\0").filter(Boolean);

/** Where the translation stands in an entry of a PO or XLIFF file. */
const TRANSLATION = /(?<=^msgstr)[\s\S]*|(?<=<(?:\w+:)?target\b[^<>]*>)[\s\S]*?(?=<\/(?:\w+:)?target>)/m;

/** The header of a PO file is the entry with no source. */
export const messagesOf = ({ root }: Catalog) =>
  leavesOf(root).filter(({ source }) => formsOf(source).length > 0);

export function translationsOf(entry: Entry, { text }: Catalog): Passage[] {
  const match = TRANSLATION.exec(text.slice(entry.start, entry.end));
  const start = entry.start + (match?.index ?? 0);
  const translated = { ...entry, start, end: start + (match?.[0].length ?? 0) };
  return formsOf(entry.value).map((form) => entryPassage(translated, form));
}

export async function readPassages(
  session: Session,
  path: string,
  bytes: Uint8Array,
  { language: given, targets, ...hooks }: ReadOptions,
): Promise<CheckedFile> {
  const source = { bytes, name: basename(path) };
  const named = given ?? languageOfPath(resolve(path));
  // Each file is read in its own language. Every heading's anchors are wanted, whichever way they are kept.
  const settings = { ...session.settings, from: named, heading_anchors: "html" as const };
  const document = await extractDocument({ ...session, settings }, source, {
    ...hooks,
    targets,
    detectLanguage: false,
  });
  const { mime, from, segments } = document;
  const origins = findOrigins(bytes, document);
  const format = (await localeFormatOf(mime)?.extractor())?.catalogFormat;
  const catalog = format && openCatalog(format, bytes, { mime, from, encoding: settings.encoding });
  const passages = catalog?.bilingual
    ? messagesOf(catalog).flatMap((entry) => translationsOf(entry, catalog))
    : segments.map((segment) => segmentPassage(segment, origins?.bySegment.get(segment.id)));
  let positionOf: ((offset: number) => LinePosition) | undefined;
  return {
    path,
    source,
    document,
    passages,
    language: catalog?.bilingual ? (given ?? catalog.filledIn) : from,
    origins,
    catalog,
    locate(passage, offset = passage?.origin?.start) {
      if (!origins || offset === undefined) return { file: path, place: passage?.place };
      positionOf ??= lineFinder(origins.text);
      const place = /^line \d+$/.test(passage?.place ?? "") ? undefined : passage?.place;
      return { file: path, ...positionOf(offset), place };
    },
  };
}

export async function languageOf({ language, passages }: Pick<CheckedFile, "language" | "passages">) {
  if (language) return language;
  const { detectDocumentLanguage } = await import("@isoglot/text/language");
  return detectDocumentLanguage(passages.map(({ text }) => text));
}
