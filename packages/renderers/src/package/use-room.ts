// The first remedy for text that does not fit: its box takes free room.

import { shownScale, type TextFrame } from "@isoglot/model";
import { sum } from "@isoglot/page/geometry";
import { avoidNeighbours } from "./avoid-neighbours.js";
import { findScale, mainSize, type Scale, UNTOUCHED } from "./find-scale.js";
import { keepWords } from "./keep-words.js";
import type { Texts } from "./line-up-rows.js";
import { frameMeasurer } from "./measure-frame.js";

/** The shares of the room beside a box that are tried, so that it takes little more than it needs. */
const WIDENINGS = [0, 0.15, 0.3, 0.5, 0.75, 1];
/** A box that grows is made for lines this much narrower, since a program may wrap one more word. */
const CAUTION = 0.96;
/** In ems: with this much of the text below its box, a line cannot be read. */
const HIDDEN_LINE = 0.6;
/** In ems: a row's cells have no insets, so one that grows gets this much between its last line and its border. */
const ROW_AIR = 1;

/** Lengths are in points. */
export interface Fitted extends Scale {
  taller?: number;
  wider?: number;
  startsWrapping?: boolean;
}

/** One way to take room. */
interface Growth {
  wider: number;
  startsWrapping?: boolean;
}

export function enlarged(
  frame: TextFrame,
  down: number,
  { wider, startsWrapping = false }: Growth,
): TextFrame {
  return {
    ...frame,
    rows: frame.rows.map((height, index) => (index === 0 ? height + down : height)),
    cells: frame.cells.map((cell) => ({
      ...cell,
      width: cell.width + wider,
      wraps: cell.wraps || startsWrapping,
    })),
  };
}

/** The least change first. A line that does not wrap begins to only where it cannot run on sideways. */
function growthsOf({ room, cells, autofit, keepsLines }: TextFrame): Growth[] {
  const { down = 0, across = 0 } = room ?? {};
  const widenings = (across > 0 ? WIDENINGS : [0]).map((share) => ({ wider: across * share }));
  const mayWrap = down > 0 && autofit && !keepsLines && cells.some(({ wraps }) => !wraps);
  return mayWrap
    ? [...widenings, ...widenings.map((growth) => ({ ...growth, startsWrapping: true }))]
    : widenings;
}

function scaleIn(frame: TextFrame, { source, translation }: Texts, rightToLeft: boolean): Scale {
  const [before, after] = [frameMeasurer(frame, source), frameMeasurer(frame, translation)];
  return avoidNeighbours(frame, findScale(frame, before, after), before, after, rightToLeft);
}

const isWhole = ({ share, fits }: Scale) => share === 1 && fits;

/** Word hides what passes the end of a box. Where the source lost its last line, a longer text would lose more. */
function hidesMore(frame: TextFrame, { source, translation }: Texts): boolean {
  if (frame.dialect !== "word" && frame.dialect !== "odf-text") return false;
  const [before, after] = [frameMeasurer(frame, source)(1, 1), frameMeasurer(frame, translation)(1, CAUTION)];
  const isHidden = after.textHeight > sum(frame.rows) + HIDDEN_LINE * mainSize(frame);
  return isHidden && after.lineCount > frame.cells.length && after.length > before.length;
}

/** How a frame's text fits once the frame has taken what it needs of the room around it. */
export function fitInRoom(frame: TextFrame, texts: Texts, rightToLeft: boolean): Fitted {
  if (frame.flows) return frame.breaksWords ? keepWords(frame, texts) : UNTOUCHED;
  const unchanged = scaleIn(frame, texts, rightToLeft);
  const { down = 0, across = 0 } = frame.room ?? {};
  if (down + across === 0 || (isWhole(unchanged) && !hidesMore(frame, texts))) return unchanged;
  let scale = unchanged;
  let taken: Growth | undefined = isWhole(unchanged) ? { wider: 0 } : undefined;
  for (const growth of taken ? [] : growthsOf(frame)) {
    const tried = scaleIn(enlarged(frame, down, growth), texts, rightToLeft);
    const isBetter = tried.fits === scale.fits ? tried.share > scale.share : tried.fits;
    // Text that overflows whatever is done still shows more of itself in the larger box.
    if (isBetter || (!scale.fits && !taken)) [scale, taken] = [tried, growth];
    if (isWhole(scale)) break;
  }
  if (!taken) return unchanged;
  const size = frameMeasurer(enlarged(frame, 0, taken), texts.translation)(
    shownScale(frame) * scale.share,
    CAUTION,
  );
  const lack = size.textHeight - sum(frame.rows);
  const air = frame.room?.resizing.kind.endsWith("row") ? ROW_AIR * mainSize(frame) : 0;
  return { ...scale, ...taken, taller: lack > 0 ? Math.min(down, Math.ceil(lack + air + 1)) : 0 };
}
