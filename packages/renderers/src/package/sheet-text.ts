import { type Piece, stripTags } from "@isoglot/model";
import type { TextOf } from "./measure-frame.js";

/** What a reader sees of a cell or a page header. */
export function shown(pieces: readonly Piece[], textOf: TextOf): string {
  const texts = pieces.map((piece) => {
    if (typeof piece === "string") return piece;
    if (!("segment" in piece)) return "";
    const atom = (_: string, id: string) => shown([piece.atoms?.[Number(id) - 1] ?? ""], textOf);
    return piece.atoms
      ? stripTags(textOf(piece.segment).replace(/<x(\d+)\/>/g, atom))
      : stripTags(textOf(piece.segment));
  });
  return texts.join("").trimEnd();
}

export const segmentsIn = (pieces: readonly Piece[]) =>
  pieces.flatMap((piece) => (typeof piece === "object" && "segment" in piece ? piece.segment : []));
