import type { FontSet } from "@isoglot/page/fonts";
import { measureText } from "@isoglot/page/fonts";
import { setLines, shapeParagraph } from "@isoglot/page/typesetting";
import { type LegendEntry, shapeEntry } from "../numbering/legend.js";
import { type Color, type Drawing, drawLines } from "./draw.js";

export interface ListLook {
  size: number;
  family?: string;
  text: Color;
  stroke: Color;
}

// Lengths are in ems.
const MARGIN = 1;
const PITCH = 1.42;
const ENTRY_GAP = 0.5;
/** Longer lines are hard to follow, so a wide picture gets columns. */
const NARROWEST_COLUMN = 32;
/** The original is set lighter than the translation. */
const ORIGINAL_OPACITY = 0.68;

/** The list of the numbered layout, in an area of a given width that starts at `top`. */
export function drawList(
  entries: readonly LegendEntry[],
  fonts: FontSet,
  look: ListLook,
  { top, width }: { top: number; width: number },
): { drawings: Drawing[]; height: number } {
  const { size, family } = look;
  const [margin, pitch] = [MARGIN * size, PITCH * size];
  const columns = Math.max(
    1,
    Math.min(Math.floor(width / (NARROWEST_COLUMN * size)), Math.floor(entries.length / 3)),
  );
  const columnWidth = (width - margin) / columns - margin;
  const numberFont = { family, bold: true };
  const hang = (measureText(`(${entries.at(-1)?.number})`, numberFont, fonts) + 0.5) * size;
  const shaped = entries.map((entry) => {
    const paragraph = shapeEntry(entry, fonts, { family });
    const count = setLines(paragraph, { size, width: columnWidth - hang }).length;
    return { entry, paragraph, height: count * pitch + ENTRY_GAP * size };
  });
  const total = shaped.reduce((sum, { height }) => sum + height, 0);
  const [red, green, blue, alpha = 255] = look.text;
  const colors: Color[] = [[red, green, blue, alpha * ORIGINAL_OPACITY], look.text];

  const filled = Array.from({ length: columns }, () => 0);
  let passed = 0;
  const drawings = shaped.flatMap(({ entry, paragraph, height }) => {
    const column = Math.floor(((passed + height / 2) / total) * columns);
    const rightToLeft = paragraph.direction === "rtl";
    const left = margin + (rightToLeft ? columns - 1 - column : column) * (columnWidth + margin);
    const place = { size, pitch, baseline: top + margin + (filled[column] ?? 0) + size };
    passed += height;
    filled[column] = (filled[column] ?? 0) + height;
    const number = shapeParagraph([{ text: `(${entry.number})`, font: numberFont }], fonts);
    const measure = { left: rightToLeft ? left : left + hang, width: columnWidth - hang };
    return [
      ...drawLines(setLines(number, { size, width: () => ({ left, width: columnWidth }) }), {
        ...place,
        colors: [look.stroke],
      }),
      ...drawLines(setLines(paragraph, { size, width: () => measure }), { ...place, colors }),
    ];
  });
  return { drawings, height: Math.ceil(Math.max(...filled) + 2 * margin - ENTRY_GAP * size) };
}
