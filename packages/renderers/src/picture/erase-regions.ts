import type { Box, Raster, TextRegion } from "@isoglot/model";
import { grow, heightOf, turnBox, turning, widthOf } from "@isoglot/page/geometry";
import { pixelBounds } from "@isoglot/page/pictures";
import { fillHoles, HOLE, type Patch, UNUSABLE } from "./fill-holes.js";

/** How far a pixel must be on the way from the ground to the text's colour to count as ink. */
const INK_SHARE = 0.16;
/** In levels. */
const RIPPLE_HEIGHT = 4;
/** Marks a pixel that is neither ink nor smooth. */
const RIPPLE = 3;
/** The ground is judged anew every this many ems along a line. */
const STRETCH = 1.5;
const GROUND_SAMPLES = 24;

type Color = [red: number, green: number, blue: number, alpha: number];

/** Premultiplied, so that whatever hides under transparency does not count. */
function colorAt({ data, width, height }: Raster, x: number, y: number): Color {
  const within = (value: number, size: number) => Math.min(Math.max(Math.floor(value), 0), size - 1);
  const at = (within(y, height) * width + within(x, width)) * 4;
  const alpha = data[at + 3] ?? 0;
  const channel = (index: number) => ((data[at + index] ?? 0) * alpha) / 255;
  return [channel(0), channel(1), channel(2), alpha];
}

/** For each stretch of a line: the typical colour of what is least like its text. */
function groundsAlong(raster: Raster, line: Box, { angle, size, color }: TextRegion): Color[] {
  const turn = turning(angle);
  const band = grow(line, 0, 0.1 * size);
  const distance = (sample: Color) =>
    Math.hypot(...[...color, 255].map((level, index) => level - (sample[index] ?? 0)));
  return Array.from({ length: Math.ceil(widthOf(line) / (STRETCH * size)) || 1 }, (_, stretch) => {
    const samples = Array.from({ length: GROUND_SAMPLES }, (_, index) => {
      const along = Math.min(line.left + (stretch + ((index * 0.618) % 1)) * STRETCH * size, line.right);
      return colorAt(raster, ...turn(along, band.top + ((index + 0.5) / GROUND_SAMPLES) * heightOf(band)));
    });
    return samples.sort((a, b) => distance(a) - distance(b))[Math.floor(GROUND_SAMPLES * 0.65)] as Color;
  });
}

/** Whether a pixel is out of line with its neighbours, which in a gradient it is not. */
function isRipple({ data, width }: Raster, x: number, y: number): boolean {
  const at = (y * width + x) * 4 + 1;
  const green = data[at] ?? 0;
  const bend = (step: number) =>
    Math.abs(2 * green - (data[at - step] ?? green) - (data[at + step] ?? green));
  return bend(4) + bend(4 * width) > RIPPLE_HEIGHT;
}

/** Marks a line's ink as holes, and other ink near it as unfit to fill them from. */
function markInk(raster: Raster, line: Box, region: TextRegion, patch: Patch): void {
  const { area, marks } = patch;
  const grounds = groundsAlong(raster, line, region).map((ground) => {
    const way = [...region.color, 255].map((level, index) => level - (ground[index] ?? 0)) as Color;
    const dot = (color: Color) =>
      color[0] * way[0] + color[1] * way[1] + color[2] * way[2] + color[3] * way[3];
    return { way, start: dot(ground), length: dot(way) || 1 };
  });
  const [cos, sin] = turning(region.angle)(1, 0);
  const own = grow(line, 1 + 0.06 * region.size);
  const { data, width } = raster;
  for (let y = area.top, mark = 0; y < area.bottom; y++) {
    for (let x = area.left; x < area.right; x++, mark++) {
      const along = (x + 0.5) * cos + (y + 0.5) * sin;
      const stretch = Math.floor((along - line.left) / (STRETCH * region.size));
      const { way, start, length } = grounds[
        Math.min(Math.max(stretch, 0), grounds.length - 1)
      ] as (typeof grounds)[0];
      const at = (y * width + x) * 4;
      const tint = (data[at] ?? 0) * way[0] + (data[at + 1] ?? 0) * way[1] + (data[at + 2] ?? 0) * way[2];
      const share = ((tint / 255 + way[3]) * (data[at + 3] ?? 0) - start) / length;
      if (isRipple(raster, x, y)) marks[mark] = RIPPLE;

      if (share <= INK_SHARE) continue;
      const down = (y + 0.5) * cos - (x + 0.5) * sin;
      marks[mark] =
        along > own.left && along < own.right && down > own.top && down < own.bottom ? HOLE : UNUSABLE;
    }
  }
}

/** Takes in the soft edges of letters, and the ripples that JPEG leaves around them. */
function widenHoles({ area, marks }: Patch, steps: number): void {
  const width = widthOf(area);
  for (let step = 0; step < steps; step++) {
    const before = marks.slice();
    for (let at = 0; at < marks.length; at++) {
      if (before[at] === HOLE || before[at] === UNUSABLE) continue;
      const x = at % width;
      const isBeside = (x > 0 && before[at - 1] === HOLE) || (x < width - 1 && before[at + 1] === HOLE);
      if (isBeside || before[at - width] === HOLE || before[at + width] === HOLE) marks[at] = HOLE;
    }
  }
}

/** On a plain ground, ripples would smear. Where they abound, they are the ground's own texture. */
function settleRipples({ marks }: Patch): void {
  const countOf = (mark: number) => marks.reduce((count, one) => count + Number(one === mark), 0);
  const settled = countOf(RIPPLE) < countOf(0) ? UNUSABLE : 0;
  for (let at = 0; at < marks.length; at++) if (marks[at] === RIPPLE) marks[at] = settled;
}

/** Paints out the regions' text, in place, with the background that surrounds each stroke. */
export function eraseRegions(raster: Raster, regions: readonly TextRegion[]): void {
  for (const region of regions) {
    const halo = Math.min(Math.max(Math.round(0.12 * region.size), 3), 8);
    for (const line of region.lines) {
      const area = pixelBounds(turnBox(grow(line, 0.06 * region.size + halo + 3), region.angle), raster);
      const patch = { area, marks: new Uint8Array(widthOf(area) * heightOf(area)) };
      markInk(raster, line, region, patch);
      widenHoles(patch, halo);
      settleRipples(patch);
      fillHoles(raster, patch);
    }
  }
}
