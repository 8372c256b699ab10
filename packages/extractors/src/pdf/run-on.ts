import { overlapX, widthOf } from "@isoglot/platform/pdf/geometry";
import { near } from "../page/statistics.js";
import { SENTENCE_END, STARTS_CASELESS, STARTS_LOWER, UNFINISHED } from "./paragraphs.js";
import { isProse, type Passage, type Piece, PROSE_WIDTH } from "./passage.js";
import { jointOf } from "./pieces.js";

/** Footnotes, captions and running heads may come between the two halves of a paragraph. */
const FARTHEST_SEQUEL = 25;

function breaksOff(passage: Passage): boolean {
  const { lines, frame, text, size } = passage;
  const last = lines.at(-1);
  if (!last || !frame.running || SENTENCE_END.test(text.replace(/\ufffc$/, ""))) return false;
  return (
    widthOf(last) > size * PROSE_WIDTH &&
    widthOf(last) > widthOf(isProse(passage) ? frame.box : frame.room) * 0.75
  );
}

function opensMidSentence(passage: Passage, before: Passage): boolean {
  const { frame, text } = passage;
  if (frame.marker || frame.indent > 0) return false;
  if (isProse(passage) && UNFINISHED.test(before.text)) return true;
  // Where a script has no capitals, a lone line that is no sentence may well be a heading.
  return (
    STARTS_LOWER.test(text) || (STARTS_CASELESS.test(text) && (isProse(passage) || SENTENCE_END.test(text)))
  );
}

function isNextColumn(first: Passage, second: Passage): boolean {
  if (second.page !== first.page) return second.page === first.page + 1;
  return (
    overlapX(first.frame.box, second.frame.box) < 0 && second.frame.box.top < first.frame.box.top + first.size
  );
}

/** Groups the passages of each paragraph that runs on into the next column or page, in the order of their starts. */
export function joinRunOns(passages: readonly Passage[]): Passage[][] {
  const chains = new Map<Passage, Passage[]>();
  const paragraphs: Passage[][] = [];
  for (const [index, passage] of passages.entries()) {
    const chain = chains.get(passage) ?? [passage];
    if (chain.length === 1) paragraphs.push(chain);
    if (!breaksOff(passage)) continue;
    const sequel = passages
      .slice(index + 1, index + 1 + FARTHEST_SEQUEL)
      .find(
        (other) =>
          near(other.size, passage.size, passage.size * 0.04) &&
          other.frame.angle === passage.frame.angle &&
          (isProse(other) || (other.frame.running && opensMidSentence(other, passage))),
      );
    if (!sequel || chains.has(sequel) || !opensMidSentence(sequel, passage) || !isNextColumn(passage, sequel))
      continue;
    chain.push(sequel);
    chains.set(sequel, chain);
  }
  return paragraphs;
}

export function piecesOf(chain: readonly Passage[]): Piece[] {
  const pieces: Piece[] = [];
  for (const [index, passage] of chain.entries()) {
    const joint = index > 0 ? jointOf(chain[index - 1]?.text ?? "", passage.text) : "none";
    const last = pieces.findLast((piece) => "text" in piece);
    if (last && joint === "space") pieces.push({ ...last, text: " " });
    if (last && joint === "mend") last.text = last.text.replace(/-$/, "");
    pieces.push(...passage.pieces);
  }
  return pieces;
}
