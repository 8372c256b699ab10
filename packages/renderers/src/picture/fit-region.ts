import { boxAround, boxHeight, boxWidth, type PixelBox, type TextRegion } from "@isoglot/model";
import { type Fitted, fitLines, type Measure, type ShapedParagraph } from "../typesetting/index.js";
import { ASCENT, DESCENT, type Space } from "./find-space.js";

export interface Fit extends Fitted {
  /** Of the first line. */
  baseline: number;
  pitch: number;
  box: PixelBox;
}

/** In ems. */
const TIGHTEST_PITCH = 1.12;
const TIGHTEST_TALL_PITCH = 1.4;
const TALL_DESCENT = 0.42;
/** Arabic, and the scripts of South and Southeast Asia, reach further above and below the line. */
const TALL_SCRIPT = /[\u0600-\u109f\u1780-\u17ff]/;
/** Text may shrink to this share of its size before it takes more lines than it had. */
const UNNOTICED = 0.82;
/** Nothing is ever cut off, so text shrinks as far as this many pixels, and is then reported. */
const SMALLEST_SIZE = 3;

/** Smaller text is also set a little tighter. */
function pitchAt(region: TextRegion, size: number, tightest: number): number {
  return size * Math.max(tightest, (region.pitch / region.size) * Math.sqrt(size / region.size));
}

/** The room of a line: less than the whole where the source went round something. */
function measureOf(room: PixelBox, { box }: TextRegion, { rows }: Space, top: number, size: number): Measure {
  const crossed = rows.filter((row) => row.top < top + 0.8 * size && row.bottom > top + 0.2 * size);
  const bound = (side: "left" | "right", tightest: typeof Math.max) => {
    const edge = tightest(...(crossed.length > 0 ? crossed : rows.slice(-1)).map((row) => row[side]));
    return edge === box[side] ? room[side] : edge;
  };
  const left = bound("left", Math.max);
  return { left, width: bound("right", Math.min) - left + 1 };
}

function fitInto(
  room: PixelBox,
  region: TextRegion,
  paragraph: ShapedParagraph,
  space: Space,
  sizes: [number, number],
): Fit {
  const isTall = paragraph.clusters.some(({ text }) => TALL_SCRIPT.test(text));
  const tightest = isTall ? TIGHTEST_TALL_PITCH : TIGHTEST_PITCH;
  // A lone line has the space around it to hang into; a paragraph's last line has the next paragraph.
  const lineHeight = ASCENT + (isTall && space.rows.length > 1 ? TALL_DESCENT : DESCENT);
  const width = (index: number, size: number): Measure => {
    const measure = measureOf(
      room,
      region,
      space,
      region.box.top + index * pitchAt(region, size, tightest),
      size,
    );
    const indent = index === 0 ? space.indent : 0;
    return {
      left: measure.left + (paragraph.direction === "rtl" ? 0 : indent),
      width: measure.width - indent,
    };
  };
  const maxLines = (size: number) =>
    Math.floor((boxHeight(room) - lineHeight * size) / pitchAt(region, size, tightest) + 1.03);
  const fitted = fitLines(paragraph, {
    size: sizes[0],
    minSize: sizes[1],
    align: space.align,
    width,
    maxLines,
  });

  const { lines, size } = fitted;
  const isBlock = space.rows.every((row) => boxWidth(row) === boxWidth(region.box));
  const filling = (boxHeight(space.own) - lineHeight * size) / (lines.length - 1 || 1);
  const tight = pitchAt(region, size, tightest);
  // Shrunk text opens up again, as far as the old spacing, so that it leaves no hole in a column.
  const pitch = isBlock ? Math.max(tight, Math.min(filling, region.pitch)) : tight;
  const height = (lines.length - 1) * pitch + lineHeight * size;
  const wanted = space.rows.length === 1 ? (space.own.top + space.own.bottom - height) / 2 : space.own.top;
  const top = Math.max(room.top, Math.min(wanted, room.bottom - height));
  const box = boxAround(
    lines.map((line) => ({ left: line.left, right: line.left + line.width, top, bottom: top + height })),
  );
  return { ...fitted, baseline: top + ASCENT * size, pitch, box };
}

/** Sets a translation where a region's text stood: in its own space if it can, else in the free space around it. */
export function fitRegion(
  region: TextRegion,
  paragraph: ShapedParagraph,
  space: Space,
  largest = region.size,
): Fit {
  const attempt = (room: PixelBox, least: number) =>
    fitInto(room, region, paragraph, space, [largest, least]);
  const isWhole = ({ fits, lines }: Fit) => fits && !lines.some((line) => line.splitsWord);
  const inOwn = attempt(space.own, largest);
  if (isWhole(inOwn)) return inOwn;
  const inWide = attempt(space.wide, (space.rows.length === 1 ? UNNOTICED : 1) * region.size);
  if (isWhole(inWide)) return inWide;
  return space.tall.map((room) => attempt(room, SMALLEST_SIZE)).reduce((a, b) => (b.size > a.size ? b : a));
}
