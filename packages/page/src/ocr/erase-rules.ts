// An underline, a border or a stroke through a line ties its letters into one shape, which shows nothing of them.
import type { Gray } from "./gray.js";

// In heights of the strip.
const SHORTEST_RULE = 2;
const THICKEST_RULE = 0.07;
/** The letters of Devanagari and Bengali hang from a line of their own, about here. */
const HEADLINE = { from: 0.3, to: 0.45 };
/** Of the strip's contrast, and in levels: how far a rule stands off its ground. */
const [FAINTEST_SHARE, FAINTEST] = [0.2, 20];
/** The share of a rule that has ground above and below it. The edge of a fill has none. */
const LEAST_FREE = 0.12;

/** For each pixel, whether it stands off the ground of its column. `flip` is 255 for light ink. */
function inkIn(data: Uint8Array, width: number, flip: number): Uint8Array {
  const grounds = new Uint8Array(width);
  const isInk = new Uint8Array(data.length);
  let darkest = 255;
  for (let at = 0; at < data.length; at++) {
    const level = (data[at] ?? 0) ^ flip;
    grounds[at % width] = Math.max(level, grounds[at % width] ?? 0);
    darkest = Math.min(darkest, level);
  }
  for (let at = 0; at < data.length; at++) {
    const ground = grounds[at % width] ?? 0;
    const depth = ground - ((data[at] ?? 0) ^ flip);
    if (depth > FAINTEST && depth > FAINTEST_SHARE * (ground - darkest)) isInk[at] = 1;
  }
  return isInk;
}

/** The places of each stretch of ink in a row that is longer than `least`. */
function longStretches(row: Uint8Array, least: number): number[][] {
  const stretches: number[][] = [];
  for (let from = row.indexOf(1); from >= 0; ) {
    const gap = row.indexOf(0, from);
    const to = gap < 0 ? row.length : gap;
    if (to - from > least) stretches.push(Array.from({ length: to - from }, (_, step) => from + step));
    from = row.indexOf(1, to);
  }
  return stretches;
}

/** A strip along one line, with level rules painted out except where strokes meet them. The same strip, if it has none. */
export function withoutRules(strip: Gray, light: boolean): Gray {
  const { data, width, height } = strip;
  const isInk = inkIn(data, width, light ? 255 : 0);
  const reach = Math.ceil(THICKEST_RULE * height) + 1;
  let erased: Uint8Array | undefined;
  for (let y = 0; y < height; y++) {
    if (y > HEADLINE.from * height && y < HEADLINE.to * height) continue;
    for (const along of longStretches(isInk.subarray(y * width, (y + 1) * width), SHORTEST_RULE * height)) {
      const free = along.filter((x) => !isInk[(y - reach) * width + x] && !isInk[(y + reach) * width + x]);
      if (free.length <= LEAST_FREE * along.length) continue;
      erased ??= data.slice();
      for (const x of free)
        erased[y * width + x] = data[(y < reach ? y + reach : y - reach) * width + x] ?? 0;
    }
  }
  return erased ? { data: erased, width, height } : strip;
}
