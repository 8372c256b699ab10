// Excel calls a file damaged where a formula is longer than it allows.
import type { Piece } from "@isoglot/model";
import type { Wording } from "./wording.js";

const LONGEST_FORMULA = 8192;
/** No translation is this many times as long as its source, but for a sheet's name of a letter or two. */
const MOST_GROWTH = 12;
/** A name may come to need quotes. */
const QUOTES = 2;

/** Each segment as often as it stands in the pieces, and the length of all else in them. */
function take(pieces: readonly Piece[], found = { segments: [] as string[], fixed: 0 }) {
  for (const piece of pieces) {
    if (typeof piece === "string") found.fixed += piece.length;
    else if ("segment" in piece) {
      found.segments.push(piece.segment);
      take(piece.atoms ?? [], found);
    } else if ("sentence" in piece) {
      found.segments.push(piece.sentence);
      found.fixed += (piece.operands.length + 1) * (QUOTES + 2 * piece.joiner.length);
      take(piece.operands.flat(), found);
    } else {
      found.fixed += QUOTES;
      take(piece.pieces, found);
    }
  }
  return found;
}

export function limitFormula(text: string, pieces: readonly Piece[], wording: Wording): void {
  if (text.length * MOST_GROWTH <= LONGEST_FORMULA) return;
  const { segments, fixed } = take(pieces);
  wording.limit(segments, LONGEST_FORMULA - fixed);
}
