import {
  type JoinedPiece,
  type Piece,
  parseInline,
  type SegmentPiece,
  type WorkbookSlot,
} from "@isoglot/model";
import type { SlotContext, SlotWriters } from "../slot-writer.js";
import { ODF_WRITERS } from "./odf-writers.js";
import { cut, ESCAPES, QUOTES } from "./quoting.js";

interface Written {
  text: string;
  changed: boolean;
}

function writeSegment({ segment, atoms }: SegmentPiece, context: SlotContext): Written {
  const translation = context.changed(segment);
  let text = "";
  for (const token of parseInline(translation ?? context.sourceText(segment))) {
    if (token.kind === "text") text += token.text;
    if (token.kind === "atom") text += writePiece(atoms?.[token.id - 1] ?? "", context).text;
  }
  return { text, changed: translation !== undefined };
}

function writeSentence(piece: JoinedPiece, context: SlotContext): Written {
  const translation = context.changed(piece.sentence);
  if (translation === undefined) return writePieces(piece.source, context);
  const operands = parseInline(piece.edges.join(translation)).flatMap((token) => {
    if (token.kind === "text") return [QUOTES.string(token.text)];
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
  stale: ({ segment }, context) => (context.changed(segment) === undefined ? undefined : ""),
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
