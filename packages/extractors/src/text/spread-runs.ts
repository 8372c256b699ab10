import { type CueSlot, lineWeight, type Segment, type SegmentContext } from "@isoglot/model";
import { joinLines } from "@isoglot/text";
import type { Run } from "./runs.js";
import { addSegment, addSlot, type Scope } from "./scope.js";

export type CueForm = Pick<CueSlot, "format" | "width" | "lineBreak">;

/** A line that is never wrapped. */
export const ANY_WIDTH = 100_000;

/** Makes one segment of the runs that a sentence is spread over, and a slot for each one's share of it. */
export function addSpreadRuns(
  scope: Scope,
  parts: readonly { run: Run; form: CueForm }[],
  context: SegmentContext,
): { segment: Segment; slots: CueSlot[] } {
  const tags: Run["tags"] = [];
  const texts = parts.map(({ run }) => {
    const earlier = tags.length;
    tags.push(...run.tags);
    return run.text.replace(/(?<=<\/?g|<x)\d+(?=\/?>)/g, (id) => String(Number(id) + earlier));
  });
  const total = texts.reduce((sum, text) => sum + lineWeight(text), 0);
  const ends = texts.slice(0, -1).map((_, index) => lineWeight(texts.slice(0, index + 1).join("")) / total);
  const segment = addSegment(scope, parts[0]?.run.start ?? 0, joinLines(texts), context);
  const slots = parts.map(
    ({ run: { start, end }, form }, index): CueSlot => ({
      kind: "cue",
      segment: segment.id,
      start,
      end,
      ...form,
      ...(tags.length > 0 && { tags }),
      ...(parts.length > 1 && { line: { index, ends } }),
    }),
  );
  for (const slot of slots) addSlot(scope, slot);
  return { segment, slots };
}
