import type { FieldSlot, Range, Segment, SegmentContext } from "@isoglot/model";
import { ADDRESS } from "@isoglot/text";
import type { Field } from "@isoglot/text/table";
import { pairTags, readPieces, TEMPLATE_CODE } from "../text/pieces.js";
import { buildRun } from "../text/runs.js";
import { addSegment, type Scope } from "../text/scope.js";
import { describeAtoms } from "../text/stands-for.js";

const KEPT = {
  pattern: new RegExp(
    String.raw`(?<silent><(?<sheet>style|script)\b[^]{0,20000}?</\k<sheet>>|</?[a-z][^<>]*>|(?<![ \t])[ \t]*[\r\n]\s*)|(?<atom>${TEMPLATE_CODE}|\$?\{[\w.]+\}|%(?:\d\$)?[sd]\b|&#?\w+;|${ADDRESS})`,
    "g",
  ),
};

/** Adds the segment of a field, and gives the slot that would replace the field. Nothing, where it has no words. */
export function readField(
  scope: Scope,
  { start, end, value, quoted }: Field,
  separator: string,
  context: SegmentContext,
): { segment: Segment; slot: FieldSlot & Range } | undefined {
  const pieces = pairTags(value, readPieces(value, { start: 0, end: value.length }, KEPT));
  // The value has had its quotes undone, so its markup is kept as strings and not as ranges of the source.
  const run = buildRun({ text: value, locate: (offset) => offset }, pieces);
  if (!run) return undefined;
  const written = (markup: string | [number, number]) =>
    typeof markup === "string" ? markup : value.slice(...markup);
  const tags = run.tags.map((tag) =>
    typeof tag === "object" && "open" in tag
      ? { open: written(tag.open), close: written(tag.close) }
      : written(tag),
  );
  const padding: [string, string] = [value.slice(0, run.start), value.slice(run.end)];
  const segment = addSegment(scope, start, run.text, { ...context, standsFor: describeAtoms(tags, written) });
  const slot: FieldSlot = {
    kind: "field",
    segment: segment.id,
    start,
    end,
    separator,
    quoted,
    ...(tags.length > 0 && { tags }),
    ...(padding.some(Boolean) && { padding }),
  };
  return { segment, slot };
}
