import { escapeXmlAttribute, type FrameParagraph, type SheetGrid, type TabStop } from "@isoglot/model";
import { type OdfStyles, odfLength, odfSize, type StyleChange } from "./odf-styles.js";
import { addBreaks, type ParagraphChange } from "./paragraph-change.js";
import { attributesAt, type PartEdits, withAttributes } from "./part-edits.js";
import type { SheetChanges } from "./sheet-changes.js";
import { resizeGaps } from "./write-gaps.js";

const TEXT_STYLE = "text:style-name";
const TABLE_STYLE = "table:style-name";
const REPEATS = "table:number-columns-repeated";

/** A stop is measured from the paragraph's indent. */
function tabStops(stops: TabStop[], indent: number): string {
  const written = stops.map(({ position, kind = "left", leader }) => {
    const led = leader ? ` style:leader-style="solid" style:leader-text="${escapeXmlAttribute(leader)}"` : "";
    const type = `style:type="${escapeXmlAttribute(kind)}"${kind === "char" ? ' style:char="."' : ""}`;
    return `<style:tab-stop style:position="${odfLength(position - indent)}" ${type}${led}/>`;
  });
  return `<style:tab-stops>${written.join("")}</style:tab-stops>`;
}

export function changeOdfParagraph(
  edits: PartEdits,
  part: string,
  styles: OdfStyles,
  paragraph: FrameParagraph,
  { scale, breaks, indent, stops, gaps }: ParagraphChange,
): void {
  const change: StyleChange = {
    ...((indent || stops) && { paragraph: indent ? { "fo:margin-right": odfLength(indent) } : {} }),
    ...(scale && { text: odfSize(paragraph.inheritedSize * scale) }),
  };
  const base = edits.attributes(part, paragraph.start)[TEXT_STYLE];
  const tabs = stops && tabStops(stops, paragraph.startMargin ?? 0);
  const own = Object.keys(change).length > 0 ? styles.derive("paragraph", base, change, tabs) : base;
  const spans = new Map(
    Object.entries((scale && paragraph.spanSizes) || {}).map(([name, size]) => [
      name,
      styles.derive("text", name, { text: odfSize(size * (scale ?? 1)) }),
    ]),
  );
  edits.rewrite(part, paragraph, (markup) => {
    const lineBreak = "<text:line-break/>";
    const spaced = resizeGaps(markup, gaps);
    const padded = breaks ? addBreaks(spaced, breaks, /<text:line-break\s*\/>/g, lineBreak) : spaced;
    const resized = padded.replace(/<text:span\s[^>]*>/g, (tag) => {
      const name = spans.get(attributesAt(tag, 0)[TEXT_STYLE] ?? "");
      return name ? withAttributes(tag, { [TEXT_STYLE]: name }) : tag;
    });
    return withAttributes(resized, { [TEXT_STYLE]: own });
  });
}

export function restyleOdfRow(
  edits: PartEdits,
  part: string,
  styles: OdfStyles,
  at: number,
  properties: StyleChange[string],
): void {
  const name = styles.derive("table-row", edits.attributes(part, at)[TABLE_STYLE], {
    "table-row": properties,
  });
  edits.setAttributes(part, at, { [TABLE_STYLE]: name });
}

/** One element can stand for many columns, so it is cut around those that widen. */
function writeColumns(
  edits: PartEdits,
  { part, odf }: SheetGrid,
  styles: OdfStyles,
  widths: Map<number, number>,
): void {
  const widened = [...widths].sort(([a], [b]) => a - b);
  for (const { first, count, ...range } of odf?.columns ?? []) {
    const base = edits.attributes(part, range.start)[TABLE_STYLE];
    const runs: { count: number; style?: string }[] = [];
    let next = first;
    for (const [column, width] of widened.filter(([column]) => column >= first && column < first + count)) {
      const style = styles.derive("table-column", base, {
        "table-column": { "style:column-width": odfLength(width) },
      });
      runs.push({ count: column - next, style: base }, { count: 1, style });
      next = column + 1;
    }
    if (runs.length === 0) continue;
    const all = [...runs, { count: first + count - next, style: base }].filter((run) => run.count > 0);
    edits.rewrite(part, range, (markup) =>
      all
        .map((run) =>
          withAttributes(markup, {
            [TABLE_STYLE]: run.style,
            [REPEATS]: run.count > 1 ? String(run.count) : undefined,
          }),
        )
        .join(""),
    );
  }
}

export function writeOdfSheet(
  edits: PartEdits,
  grid: SheetGrid,
  changes: SheetChanges,
  styles: OdfStyles,
): void {
  writeColumns(edits, grid, styles, changes.widths);
  for (const { at, height, isFixed } of changes.heights) {
    const fixed = isFixed && { "style:use-optimal-row-height": "false" };
    restyleOdfRow(edits, grid.part, styles, at, { "style:row-height": odfLength(height), ...fixed });
  }
  for (const { cell, look, wraps, size } of changes.cells) {
    const change = {
      ...(wraps && { "table-cell": { "fo:wrap-option": "wrap" } }),
      ...(size && { text: odfSize(size) }),
    };
    edits.setAttributes(grid.part, cell.at, {
      [TABLE_STYLE]: styles.derive("table-cell", look.id || undefined, change),
    });
  }
}
