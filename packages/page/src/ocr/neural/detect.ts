import type { Box, Raster } from "@isoglot/model";
import { aspectOf, grow, heightOf, turning, widthOf } from "../../geometry/box.js";
import type { Point } from "../../geometry/perspective.js";
import { best, median, near, sum } from "../../geometry/statistics.js";
import { toRaster, toSharp } from "../../pictures/raster.js";
import { coloursOf } from "../strip.js";
import { findBusyParts, SIZE_STEP } from "./busy-parts.js";
import { toInput } from "./input.js";
import type { Network } from "./network.js";

/** A line that the detector sees. Its box is in the frame of its angle, and leaves a margin around the ink. */
export interface Detection extends Box {
  /** In degrees, from −45 to 135. */
  angle: number;
  /** It is long enough to show which way it runs. */
  hasDirection: boolean;
  /** From 0 to 1. */
  score: number;
}

/** The detector's time grows with the area. Print that is too small for this is still found by its shapes. */
const USUAL_PIXELS = 0.75e6;
/** Where most lines come out thinner than `THIN_LINE` pixels, it looks again at this many. */
const MOST_PIXELS = 3e6;
const THIN_LINE = 9;
/** Small print among larger comes out as scraps, thinner than so many pixels and with a low score. A few call for a closer look too. */
const [THIN_SCRAP, SURE_SCORE, FEWEST_SCRAPS] = [12, 0.75, 4];
/** A long strip, such as a receipt or a whole web page, keeps this many pixels across. */
const LEAST_BREADTH = 480;
/** Small pictures have small letters. */
const MOST_ENLARGEMENT = 1.5;

const TEXT_PIXEL = 0.3;
const LEAST_SCORE = 0.5;
/** The model marks only the core of a line, which is grown by this many times its area over its perimeter. */
const UNCLIP = 1.6;
/** A core this many times as long as it is thick shows its direction. */
const ELONGATED = 3;
const FEWEST_PIXELS_OF_A_CORE = 8;

/** In degrees. */
const ONE_SLANT = 0.25;
const LEAST_SHARING = 0.7;
/** In heights. */
const SHORTEST_SURE_LINE = 16;

/** For each pixel, how likely it is to lie in the middle of a line. */
async function mapOf(picture: Raster, network: Network, outline: readonly Point[]): Promise<Float32Array> {
  const map = new Float32Array(picture.width * picture.height);
  for (const part of findBusyParts(picture, outline)) {
    const size = { width: widthOf(part), height: heightOf(part) };
    const cut = await toRaster(toSharp(picture).extract({ left: part.left, top: part.top, ...size }));
    const found = await network.detect(toInput(coloursOf(cut), size));
    for (let y = 0; y < size.height; y++)
      map.set(
        found.subarray(y * size.width, (y + 1) * size.width),
        (part.top + y) * picture.width + part.left,
      );
  }
  return map;
}

/** The connected patches of likely pixels, each as a list of places in the map. */
function findCores(map: Float32Array, width: number): Int32Array[] {
  const seen = new Uint8Array(map.length);
  const places = new Int32Array(map.length);
  let count = 0;
  const visit = (at: number) => {
    if (at < 0 || at >= map.length || (map[at] ?? 0) < TEXT_PIXEL || seen[at]) return;
    seen[at] = 1;
    places[count++] = at;
  };
  const spreadFrom = (first: number) => {
    for (let next = first; next < count; next++) {
      const at = places[next] ?? 0;
      if (at % width > 0) visit(at - 1);
      if (at % width < width - 1) visit(at + 1);
      visit(at - width);
      visit(at + width);
    }
    return places.subarray(first, count);
  };
  const cores: Int32Array[] = [];
  for (let start = 0; start < map.length; start++) {
    const first = count;
    visit(start);
    if (count > first) cores.push(spreadFrom(first));
  }
  return cores.filter(({ length }) => length >= FEWEST_PIXELS_OF_A_CORE);
}

/** A core's pixels in the picture. */
interface Points {
  xs: Float64Array;
  ys: Float64Array;
}

function pointsOf(core: Int32Array, width: number, scaleX: number, scaleY: number): Points {
  const points = { xs: new Float64Array(core.length), ys: new Float64Array(core.length) };
  for (let index = 0; index < core.length; index++) {
    const at = core[index] ?? 0;
    points.xs[index] = ((at % width) + 0.5) * scaleX;
    points.ys[index] = (Math.floor(at / width) + 0.5) * scaleY;
  }
  return points;
}

function meanOver(core: Int32Array, map: Float32Array): number {
  let total = 0;
  for (let index = 0; index < core.length; index++) total += map[core[index] ?? 0] ?? 0;
  return total / core.length;
}

function covariance(first: Float64Array, second: Float64Array): number {
  let firsts = 0;
  let seconds = 0;
  let products = 0;
  for (let index = 0; index < first.length; index++) {
    firsts += first[index] ?? 0;
    seconds += second[index] ?? 0;
    products += (first[index] ?? 0) * (second[index] ?? 0);
  }
  return products - (firsts * seconds) / first.length;
}

/** The direction in which points spread most, and how many times further they spread that way than across it. */
function axisOf({ xs, ys }: Points): { angle: number; elongation: number } {
  const [xx, yy, xy] = [covariance(xs, xs), covariance(ys, ys), covariance(xs, ys)];
  const angle = (Math.atan2(2 * xy, xx - yy) * 90) / Math.PI;
  const difference = Math.hypot(xx - yy, 2 * xy);
  const elongation = Math.sqrt((xx + yy + difference) / Math.max(xx + yy - difference, 1e-6));
  return { angle: angle <= -45 ? angle + 180 : angle, elongation };
}

function boxAround({ xs, ys }: Points, cos: number, sin: number): Box {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (let index = 0; index < xs.length; index++) {
    const x = xs[index] ?? 0;
    const y = ys[index] ?? 0;
    box.left = Math.min(box.left, x * cos + y * sin);
    box.right = Math.max(box.right, x * cos + y * sin);
    box.top = Math.min(box.top, y * cos - x * sin);
    box.bottom = Math.max(box.bottom, y * cos - x * sin);
  }
  return box;
}

/** The angle that the middle one of the lines has, by length. */
export function usualAngle(lines: readonly Detection[]): number {
  const sorted = lines.filter(({ hasDirection }) => hasDirection).sort((a, b) => a.angle - b.angle);
  let remaining = sum(sorted.map(widthOf)) / 2;
  for (const line of sorted) {
    remaining -= widthOf(line);
    if (remaining <= 0) return line.angle;
  }
  return 0;
}

/** The slant, from −45 to 45 degrees, that nearly all the long lines share. A line's own is the surer, the longer it is. */
export function sharedSlant(lines: readonly Detection[]): number | undefined {
  const slants = lines
    .filter(({ hasDirection }) => hasDirection)
    .map((line) => ({
      slant: line.angle > 45 ? line.angle - 90 : line.angle,
      weight: aspectOf(line) ** 2,
    }));
  const weightOf = (some: typeof slants) => sum(some.map(({ weight }) => weight));
  const groups = slants.map(({ slant }) => slants.filter((other) => near(other.slant, slant, ONE_SLANT)));
  const most = best(groups, weightOf) ?? [];
  if (weightOf(most) < Math.max(SHORTEST_SURE_LINE ** 2, LEAST_SHARING * weightOf(slants))) return undefined;
  return sum(most.map(({ slant, weight }) => slant * weight)) / weightOf(most);
}

/** The lines in the detector's map. `scaleX` and `scaleY` are pixels of the picture to a pixel of the map. */
export function linesInMap(map: Float32Array, width: number, scaleX: number, scaleY: number): Detection[] {
  const cores = findCores(map, width).flatMap((core) => {
    const score = meanOver(core, map);
    const points = pointsOf(core, width, scaleX, scaleY);
    return score < LEAST_SCORE ? [] : { points, score, ...axisOf(points) };
  });
  const toLine = ({ points, score, elongation }: (typeof cores)[number], angle: number): Detection => {
    const core = boxAround(points, ...turning(angle)(1, 0));
    const [length, thickness] = [widthOf(core) + scaleX / 2, heightOf(core) + scaleY / 2];
    const margin = (UNCLIP * length * thickness) / (2 * (length + thickness));
    return { ...grow(core, margin), angle, score, hasDirection: elongation >= ELONGATED };
  };
  const long = new Map(
    cores.filter(({ elongation }) => elongation >= ELONGATED).map((core) => [core, toLine(core, core.angle)]),
  );
  const usual = usualAngle([...long.values()]);
  return cores.map((core) => long.get(core) ?? toLine(core, usual));
}

async function detectAt(
  colour: Raster,
  network: Network,
  sheet: readonly Point[],
  scale: number,
): Promise<Detection[]> {
  const sized = (length: number) => Math.max(1, Math.round((length * scale) / SIZE_STEP)) * SIZE_STEP;
  const [width, height] = [sized(colour.width), sized(colour.height)];
  const [scaleX, scaleY] = [colour.width / width, colour.height / height];
  const small = await toRaster(toSharp(colour).resize(width, height, { fit: "fill", kernel: "cubic" }));
  const outline = sheet.map(([x, y]): Point => [x / scaleX, y / scaleY]);
  return linesInMap(await mapOf(small, network, outline), width, scaleX, scaleY);
}

/** Finds lines of any script, at any slant. `sheet` has the corners of the paper, where its edges show. */
export async function detectLines(
  colour: Raster,
  network: Network,
  sheet: readonly Point[] = [],
): Promise<Detection[]> {
  const scaleFor = (pixels: number) => Math.sqrt(pixels / (colour.width * colour.height));
  const largest = Math.min(scaleFor(MOST_PIXELS), MOST_ENLARGEMENT);
  const scale = Math.min(
    largest,
    Math.max(scaleFor(USUAL_PIXELS), LEAST_BREADTH / Math.min(colour.width, colour.height)),
  );
  const lines = await detectAt(colour, network, sheet, scale);
  const isFine = lines.length > 0 && median(lines.map(heightOf)) * scale < THIN_LINE;
  const scraps = lines.filter(
    (line) => line.hasDirection && line.score < SURE_SCORE && heightOf(line) * scale < THIN_SCRAP,
  );
  const closer = isFine ? 2 : scraps.length >= FEWEST_SCRAPS ? 1.5 : 1;
  return closer > 1 && largest > 1.3 * scale
    ? detectAt(colour, network, sheet, Math.min(largest, closer * scale))
    : lines;
}
