import { boxAround, boxWidth, padBox } from "@isoglot/model";
import { indexBoxes } from "../page/box-index.js";
import { near } from "../page/statistics.js";
import type { TextLine } from "./measure-line.js";
import { meanConfidence } from "./read-line.js";

/** In ems. */
const WIDEST_SPACE = 3;

/** Joins the parts of a justified line that a wide space cut: together they are as wide as the line next to them. */
export function mendRows(lines: readonly TextLine[]): TextLine[] {
  const find = indexBoxes(lines);
  const absorbed = new Set<TextLine>();
  return lines
    .toSorted((a, b) => a.left - b.left)
    .flatMap((line) => {
      if (absorbed.has(line)) return [];
      const { size } = line;
      const rest = find({ ...line, left: line.right, right: line.right + WIDEST_SPACE * size }).find(
        (other) =>
          other.left >= line.right &&
          near(other.baseline, line.baseline, 0.3 * size) &&
          near(other.size, size, 0.2 * size),
      );
      if (!rest || absorbed.has(rest) || /[\u0590-\u08ff]/.test(line.text)) return line;
      const whole = boxAround([line, rest]);
      const fillsMeasure = find(padBox(whole, 0, 0.8 * size)).some(
        (other) => near(other.left, whole.left, 2 * size) && near(other.right, whole.right, 0.3 * size),
      );
      if (!fillsMeasure || boxWidth(whole) < 10 * size) return line;
      absorbed.add(rest);
      return {
        ...line,
        ...whole,
        text: `${line.text} ${rest.text}`,
        confidence: meanConfidence([line, rest]),
      };
    });
}
