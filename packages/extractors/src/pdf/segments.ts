import { hasWords, InlineBuilder, needsRemoteReading, type PdfLayout, type Segment } from "@isoglot/model";
import { median, widthOf } from "@isoglot/page/geometry";
import type { Label } from "@isoglot/page/pdf";
import { toInlineText } from "./inline-text.js";
import type { Passage } from "./passage.js";
import { piecesOf, toChains } from "./run-on.js";

const LONGEST_HEADING = 120;
const LONGEST_BUDGETED = 80;

/** How many characters a cell or label has room for at its own size, with a little shrinking allowed. */
function budgetOf({ frame, text, size }: Passage): number | undefined {
  if (frame.running || text.length > LONGEST_BUDGETED) return undefined;
  const lines = Math.max(frame.lines, Math.floor((frame.room.bottom - frame.room.top) / (size * 1.15)));
  const budget = Math.round(((widthOf(frame.room) * lines) / (size * 0.5)) * 1.15);
  return budget < text.length * 2 ? Math.max(budget, text.length) : undefined;
}

/** Makes a segment of each paragraph, and ties its frames to it. */
export function toSegments(
  passages: readonly Passage[],
  numbered: boolean,
): {
  segments: Segment[];
  paragraphs: PdfLayout["paragraphs"];
} {
  const segments: Segment[] = [];
  const paragraphs: PdfLayout["paragraphs"] = {};
  const bodySize = median(passages.flatMap(({ lines, size }) => lines.map(() => size)));
  const counts = new Map<number, number>();
  let heading: string | undefined;
  for (const chain of toChains(passages)) {
    const [first] = chain as [Passage];
    const { text, paragraph } = toInlineText(piecesOf(chain));
    const number = (counts.get(first.page) ?? 0) + 1;
    counts.set(first.page, number);
    const id = `p${first.page + 1}-${number}`;
    for (const passage of chain) Object.assign(passage.frame, { segment: id, length: passage.text.length });

    const standsOut =
      first.kind === "heading" ||
      first.size > bodySize * 1.12 ||
      (paragraph.style.bold && first.frame.running);
    const isHeading = standsOut && first.text.length < LONGEST_HEADING && !first.frame.leader;
    const context = isHeading ? { role: "heading" } : heading ? { heading } : undefined;
    if (isHeading) heading = first.text.replaceAll("\ufffc", "…");
    segments.push({
      id,
      text,
      place: `page ${first.page + 1}`,
      context: first.labels ? { ...context, ...first.labels } : context,
      maxLength: numbered ? undefined : budgetOf(first),
      wantsReading: (numbered && needsRemoteReading(text)) || undefined,
      fromOcr: chain.some(({ fromOcr }) => fromOcr) || undefined,
    });
    paragraphs[id] = paragraph;
  }
  return { segments, paragraphs };
}

/** Text that looks like a tag becomes an atom; the renderer finds it again in the label itself. */
export function labelSegments(labels: readonly Label[]): Segment[] {
  return labels.flatMap(({ id, role, text: plain }) => {
    const builder = new InlineBuilder((text) => text);
    builder.text(plain);
    const { text } = builder.finish();
    return hasWords(text) ? [{ id, text, place: id.replace("-", " "), context: { role } }] : [];
  });
}
