import { findCompounds, joinRunOns } from "@isoglot/page/blocks";
import { widthOf } from "@isoglot/page/geometry";
import { jointOf } from "@isoglot/text";
import type { Passage, Piece } from "./passage.js";
import { opensInKorean } from "./pieces.js";

/** Groups the passages of each paragraph that runs on into the next column or page, in the order of their starts. */
export function toChains(passages: readonly Passage[]): Passage[][] {
  return joinRunOns(passages, ({ page, frame, kind, text, lines, size, endsInWrap, fromOcr = false }) => ({
    page,
    angle: frame.angle,
    kind: kind ?? (frame.running || lines.length > 2 ? "paragraph" : "cell"),
    text,
    lines,
    size,
    opensAnew: frame.marker !== undefined || frame.indent > 0,
    measure: frame.running ? widthOf(frame.room) : Infinity,
    endsInWrap,
    estimated: fromOcr,
  }));
}

export function piecesOf(chain: readonly Passage[]): Piece[] {
  const pieces: Piece[] = [];
  const compounds = chain.length > 1 ? findCompounds(chain.map(({ text }) => text)) : undefined;
  for (const [index, passage] of chain.entries()) {
    const before = chain[index - 1];
    const joint =
      !before || (before.endsInWord && opensInKorean(passage))
        ? "none"
        : jointOf(before.text, passage.text, compounds);
    const last = pieces.findLast((piece) => "text" in piece);
    if (last && joint === "space") pieces.push({ ...last, text: " " });
    if (last && joint === "mend") last.text = last.text.replace(/-$/, "");
    pieces.push(...passage.pieces);
  }
  return pieces;
}
