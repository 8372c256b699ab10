import { hasWords, InlineBuilder, type Piece, type SegmentPiece } from "@isoglot/model";
import { attributeRange, descendants, findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import { type Part, parsePart } from "../ooxml/office-package.js";
import { decodeXstring, readRichString } from "../ooxml/rich-string.js";
import { runsSlot } from "../ooxml/tag-runs.js";

import { spliceContent } from "../spreadsheet/slots.js";
import type { Site } from "./site.js";

const CONTEXT = { role: "comment" };

/** By cell, what each comment of its thread says. */
type Threads = Map<string, { text: string; piece: SegmentPiece }[]>;

/** Mentions and links are stored as offsets into the text, which have to follow them ([MS-XLSX] §2.6.205). */
function addThreadedComment({ text: document }: Site, part: Part, comment: XmlElement, place: string) {
  const content = findChild(comment, "text");
  if (!content) return undefined;
  const text = decodeXstring(textOf(content));
  const startOf = ({ attributes }: XmlElement) => Number(attributes.startIndex);
  const marks = descendants(comment).filter((mark) => startOf(mark) >= 0);
  const builder = new InlineBuilder<{ text: string; mark?: XmlElement }>((literal) => ({ text: literal }));
  let position = 0;
  for (const mark of marks.sort((a, b) => startOf(a) - startOf(b))) {
    if (startOf(mark) < position) continue;
    builder.text(text.slice(position, startOf(mark)));
    position = startOf(mark) + (Number(mark.attributes.length) || 0);
    builder.atom({ text: text.slice(startOf(mark), position), mark });
  }
  builder.text(text.slice(position));
  const { text: tagged, tags } = builder.finish();
  if (!hasWords(tagged)) return undefined;
  const piece = {
    segment: document.add(tagged, { place, context: CONTEXT }),
    atoms: tags.map((tag) => tag.text),
  };
  spliceContent(part, content, [piece], { escape: "xstring-text" });
  for (const [index, { mark }] of tags.entries()) {
    const range = mark && attributeRange(part.source, mark, "startIndex");
    if (range) part.slots.push({ kind: "atom-offset", piece, atom: index + 1, ...range });
  }
  return { text, piece };
}

/** Older programs show a note that quotes the thread, below a notice that Excel writes and never shows. */
function quoteThread(note: string, thread: { text: string; piece: SegmentPiece }[]): Piece[] {
  const pieces: Piece[] = [];
  let end = note.length;
  for (const { text, piece } of thread.toReversed()) {
    const start = note.slice(0, end).lastIndexOf(text);
    if (start < 0) continue;
    pieces.unshift(piece, note.slice(start + text.length, end));
    end = start;
  }
  return [note.slice(0, end), ...pieces];
}

/** The notes and threaded comments of a sheet. */
export function addComments(site: Site, sheetName: string): void {
  const { office, text } = site;
  const commentsIn = (type: string, local: string) =>
    office
      .related(site.part.path, type)
      .filter((path) => office.claim(path))
      .flatMap((path) => {
        const part = office.part(path);
        return descendants(parsePart(part), local).map((comment) => {
          const { ref = "" } = comment.attributes;
          return { part, comment, ref, place: `${sheetName}!${ref}, comment` };
        });
      });

  const threads: Threads = new Map();
  for (const { part, comment, ref, place } of commentsIn("threadedComment", "threadedComment")) {
    const said = addThreadedComment(site, part, comment, place);
    threads.set(ref, [...(threads.get(ref) ?? []), ...(said ? [said] : [])]);
  }
  for (const { part, comment, ref, place } of commentsIn("comments", "comment")) {
    const content = findChild(comment, "text");
    const thread = threads.get(ref);
    if (content && thread) {
      for (const quote of descendants(content, "t")) {
        spliceContent(part, quote, quoteThread(decodeXstring(textOf(quote)), thread), {
          escape: "xstring-text",
        });
      }
      continue;
    }
    const rich = content && readRichString(content);
    if (rich)
      part.slots.push(runsSlot(rich.runs, rich.place, text.add(rich.runs.text, { place, context: CONTEXT })));
  }
}
