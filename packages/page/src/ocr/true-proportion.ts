// A page's lines and uprights do not show how wide it is for its height, and the width of its letters does.
import type { Box, Perspective } from "@isoglot/model";
import { IDEOGRAPHIC } from "@isoglot/text";
import { widthOf } from "../geometry/box.js";
import { compose } from "../geometry/perspective.js";
import { median } from "../geometry/statistics.js";
import type { Surface } from "./build-regions.js";
import type { TextLine } from "./measure-line.js";

/** What has been measured on a straightened page. */
export interface Sheet {
  lines: TextLine[];
  surface: Surface;
  perspective?: Perspective;
}

const FEWEST_LETTERS = 8;
const ALPHABETS = /^[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\P{L}]+$/u;
/** As ratios. Typefaces themselves differ by the first. */
const NOTICEABLY_WIDE = 1.08;
const MOST_NARROWING = 1.8;
const MOST_WIDENING = 1.3;

/** Narrows or widens a straightened page until its letters have their usual shape, which the translation will have. */
export async function inTrueProportion(sheet: Sheet): Promise<Sheet> {
  const { lines, surface, perspective } = sheet;
  if (!perspective || lines.some(({ angle }) => angle % 180 !== 0)) return sheet;
  const { estimateWidth } = await import("../fonts/shape-text.js");
  const ratios = lines.flatMap((line) => {
    const { text, serif, size } = line;
    if (text.length < FEWEST_LETTERS) return [];
    if ([...text].every((letter) => IDEOGRAPHIC.test(letter))) return widthOf(line) / size / text.length;
    return ALPHABETS.test(text)
      ? widthOf(line) / size / estimateWidth(text, { family: serif ? "serif" : "sans" })
      : [];
  });
  const ratio = Math.min(Math.max(median(ratios), 1 / MOST_WIDENING), MOST_NARROWING);
  if (ratios.length === 0 || Math.max(ratio, 1 / ratio) < NOTICEABLY_WIDE) return sheet;

  const narrowed = <Item extends Box>(box: Item): Item => ({
    ...box,
    left: box.left / ratio,
    right: box.right / ratio,
  });
  return {
    lines: lines.map((line) => ({
      ...narrowed(line),
      opening: line.opening / ratio,
      weight: line.weight / ratio,
      initial: line.initial && narrowed(line.initial),
    })),
    surface: {
      ...surface,
      picture: narrowed(surface.picture),
      walls: new Map([...surface.walls].map(([angle, walls]) => [angle, walls.map(narrowed)])),
    },
    perspective: {
      matrix: compose(perspective.matrix, [ratio, 0, 0, 0, 1, 0, 0, 0, 1]),
      width: Math.ceil(perspective.width / ratio),
      height: perspective.height,
    },
  };
}
