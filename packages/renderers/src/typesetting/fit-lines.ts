import { type Line, type LineOptions, setLines } from "./set-lines.js";
import type { ShapedParagraph } from "./shape-paragraph.js";

export interface FitOptions extends LineOptions {
  minSize: number;
  /** How many lines there is room for at a size. */
  maxLines(size: number): number;
}

export interface Fitted {
  size: number;
  lines: Line[];
  /** False where even `minSize` needs more lines than there is room for. */
  fits: boolean;
}

const SHRINK_STEP = 0.97;

/** Sets a paragraph at the largest size, from `size` down, at which it fits with no word cut in two. */
export function fitLines(paragraph: ShapedParagraph, options: FitOptions): Fitted {
  const smallest = Math.min(options.minSize, options.size);
  for (let size = options.size; ; size = Math.max(smallest, size * SHRINK_STEP)) {
    const lines = setLines(paragraph, { ...options, size });
    const fits = lines.length <= options.maxLines(size);
    const whole = !lines.some(({ splitsWord }) => splitsWord);
    if ((fits && whole) || !(size > smallest)) return { size, lines, fits };
  }
}
