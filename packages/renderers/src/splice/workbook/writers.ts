import {
  describeLanguage,
  type JoinedPiece,
  type Piece,
  parseInline,
  type SegmentPiece,
  type WorkbookSlot,
} from "@isoglot/model";
import type { SlotContext, SlotWriters } from "../slot-writer.js";
import { ODF_WRITERS } from "./odf-writers.js";
import { cut, ESCAPES, escapeHeaderWords, QUOTES } from "./quoting.js";

interface Written {
  text: string;
  changed: boolean;
}

function writeTagged(tagged: string, { atoms, afterCodes }: SegmentPiece, context: SlotContext): Written {
  const written = { text: afterCodes ?? "", changed: false };
  for (const token of parseInline(tagged)) {
    if (token.kind === "text") {
      written.text += afterCodes === undefined ? token.text : escapeHeaderWords(token.text, written.text);
    } else if (token.kind === "atom") {
      const atom = writePiece(atoms?.[token.id - 1] ?? "", context);
      written.text += atom.text;
      written.changed ||= atom.changed;
    }
  }
  return written;
}

function writeSegment(piece: SegmentPiece, context: SlotContext): Written {
  const translation = context.changed(piece.segment);
  const { text, changed } = writeTagged(translation ?? context.sourceText(piece.segment), piece, context);
  return { text, changed: changed || translation !== undefined };
}

function writeSentence(piece: JoinedPiece, context: SlotContext): Written {
  const translation = context.changed(piece.sentence);
  if (translation === undefined) return writePieces(piece.source, context);
  const operands = parseInline(piece.edges.join(translation)).flatMap((token) => {
    if (token.kind === "text") return [QUOTES[piece.quote](token.text)];
    return token.kind === "atom" ? [writePieces(piece.operands[token.id - 1] ?? [], context).text] : [];
  });
  return { text: operands.join(piece.joiner), changed: true };
}

function writePiece(piece: Piece, context: SlotContext): Written {
  if (typeof piece === "string") return { text: piece, changed: false };
  if ("segment" in piece) return writeSegment(piece, context);
  if ("sentence" in piece) return writeSentence(piece, context);
  const { text, changed } = writePieces(piece.pieces, context);
  return { text: changed ? QUOTES[piece.quote](text) : piece.source, changed };
}

function writePieces(pieces: readonly Piece[], context: SlotContext): Written {
  const written = pieces.map((piece) => writePiece(piece, context));
  return { text: written.map(({ text }) => text).join(""), changed: written.some(({ changed }) => changed) };
}

export const WORKBOOK_WRITERS: SlotWriters<WorkbookSlot> = {
  ...ODF_WRITERS,
  rewrite: ({ start, end, rewrite }, { markup }) => rewrite(markup([start, end])),
  "sheet-direction"({ rightToLeft, text }, { from = "en", target }) {
    const [before, after] = [from, target].map((language) => describeLanguage(language).direction === "rtl");
    return before !== after && after !== rightToLeft ? text : undefined;
  },
  stale: ({ segment }, context) => (context.changed(segment) === undefined ? undefined : ""),
  "atom-offset"({ piece, atom }, context) {
    const before = context.changed(piece.segment)?.split(`<x${atom}/>`)[0];
    return before === undefined ? undefined : String(writeTagged(before, piece, context).text.length);
  },
  "cell-string"({ segment }, context) {
    const { text, changed } = writeSegment({ segment }, context);
    return changed ? ESCAPES["xstring-text"](text) : undefined;
  },
  pieces(slot, context) {
    const { text, changed } = writePieces(slot.pieces, context);
    if (!changed) return undefined;
    if (!slot.limit || text.length <= slot.limit.length) return ESCAPES[slot.escape](text);
    const { length, excess, place } = slot.limit;
    const cause = `The translation is longer than the ${length} characters that Excel allows here`;
    if (excess === "keep-source") {
      context.warn({ code: "text-kept", message: `${cause}, so the source text stays.`, place });
      return undefined;
    }
    context.warn({ code: "translation-adjusted", message: `${cause}, so it was cut.`, place });
    return ESCAPES[slot.escape](`${cut(text, length - 1)}…`);
  },
};
