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

/** A strip along one line, with level rules painted out except where strokes meet them. The same strip, if it has none. */
export function withoutRules(strip: Gray, light: boolean): Gray {
  const { data, width, height } = strip;
  const flip = light ? 255 : 0;
  const grounds = new Uint8Array(width);
  let ink = 255;
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      const level = (data[at] ?? 0) ^ flip;
      if (level > (grounds[x] ?? 0)) grounds[x] = level;
      if (level < ink) ink = level;
    }
  }
  const isInk = (x: number, y: number) => {
    if (y < 0 || y >= height) return false;
    const ground = grounds[x] ?? 0;
    return ground - ((data[y * width + x] ?? 0) ^ flip) > Math.max(FAINTEST, FAINTEST_SHARE * (ground - ink));
  };
  const reach = Math.ceil(THICKEST_RULE * height) + 1;
  let erased: Uint8Array | undefined;
  for (let y = 0; y < height; y++) {
    if (y > HEADLINE.from * height && y < HEADLINE.to * height) continue;
    for (let x = 0, from = 0; x <= width; x++) {
      if (x < width && isInk(x, y)) continue;
      if (x - from > SHORTEST_RULE * height) {
        const along = Array.from({ length: x - from }, (_, step) => from + step);
        const free = along.filter((at) => !isInk(at, y - reach) && !isInk(at, y + reach));
        for (const at of free.length > LEAST_FREE * along.length ? free : []) {
          erased ??= data.slice();
          const beside = data[(y < reach ? y + reach : y - reach) * width + at];
          erased[y * width + at] = beside ?? 0;
        }
      }
      from = x + 1;
    }
  }
  return erased ? { data: erased, width, height } : strip;
}
