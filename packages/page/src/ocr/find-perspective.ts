import type { Box, Perspective } from "@isoglot/model";
import {
  aspectOf,
  centreX,
  centreY,
  grow,
  heightOf,
  intersection,
  turning,
  union,
  widthOf,
} from "../geometry/box.js";
import {
  boundsOf,
  compose,
  cornersOf,
  type Homography,
  invert,
  type Point,
  project,
  viewNear,
} from "../geometry/perspective.js";
import { best, median, sum } from "../geometry/statistics.js";
import type { Gray } from "./gray.js";
import { type Detection, usualAngle } from "./neural/detect.js";
import { findMargins, findStems, type ToFrame } from "./uprights.js";
import { agreeing, findPencil, offsetOf, type Pencil, type Ray, supportFor } from "./vanishing-point.js";

/** In degrees. A line further from the usual direction lies on something else. */
const WIDEST_FAN = 30;
/** The share of the text that has to lie on the one surface. */
const LEAST_AGREEMENT = 0.7;
/** Less of the uprights, since some of them are italics. */
const LEAST_UPRIGHT_AGREEMENT = 0.6;
const FEWEST_LINES = 3;
const FEWEST_STEMS = 6;
/** Differences of slope, between the outermost lines and the outermost uprights, that are worth straightening. */
const NOTICEABLE_FAN = 0.012;
const NOTICEABLE_TAPER = 0.04;
const LARGEST_BIAS = 0.05;
/** That of six lines. */
const WEIGHT_OF_A_SURE_MARGIN = 3;
/** A slanted view has to explain the rays this many times better than a square one. */
const LEAST_GAIN = 1.2;
/** The nearest text may be this many times the size of the farthest. */
const DEEPEST_VIEW = 4;
/** The room around the text that is straightened with it, as a share of its size. */
const SURROUNDINGS = 0.35;
/** Times the photograph's own pixels. */
const MOST_GROWTH = 1.5;

/** In heights of a line: uprights that stand closer cannot show whether they meet. */
const UPRIGHTS_APART = 4;

const SQUARE: Pencil = { slope: 0, closing: 0 };

const cornersInPicture = (line: Detection): Point[] =>
  cornersOf(line).map((corner) => turning(line.angle)(...corner));

function toRay(line: Detection, usual: number, toFrame: ToFrame): Ray {
  const [along, across] = toFrame(...turning(line.angle)(centreX(line), centreY(line)));
  const length = aspectOf(line);
  const slope = Math.tan(((line.angle - usual) * Math.PI) / 180);
  return { along, across, slope, tolerance: Math.max(0.005, 0.2 / length), weight: length };
}

/** The difference in slope from one end of a pencil's rays to the other. */
function openingOf(rays: readonly Ray[], pencil: Pencil): number {
  const offsets = agreeing(rays, pencil).map(offsetOf);
  return offsets.length === 0 ? 0 : Math.abs(pencil.closing) * (Math.max(...offsets) - Math.min(...offsets));
}

const weightOf = (rays: readonly Ray[]) => sum(rays.map(({ weight }) => weight));

/** Serifs and diagonals make all the stems of a typeface seem to lean a little, which a margin shows. */
function withoutBias(stems: Ray[], { slope, closing }: Pencil, margins: readonly Ray[]): Ray[] {
  const margin = best(margins, ({ weight }) => weight);
  if (!margin || margin.weight < WEIGHT_OF_A_SURE_MARGIN) return stems;
  const bias = slope - closing * offsetOf(margin) - margin.slope;
  return Math.abs(bias) > LARGEST_BIAS ? stems : stems.map((stem) => ({ ...stem, slope: stem.slope - bias }));
}

/** Italics lean too, but then the margins disagree with them. */
function isTapered(stems: readonly Ray[], margins: readonly Ray[], pencil: Pencil): boolean {
  const rays = [...stems, ...margins];
  const isConfirmed = agreeing(margins, pencil).length > 0;
  return (
    (isConfirmed || margins.length === 0) &&
    stems.length >= FEWEST_STEMS &&
    (openingOf(rays, pencil) > NOTICEABLE_TAPER ||
      (isConfirmed && Math.abs(pencil.slope) > NOTICEABLE_TAPER)) &&
    weightOf(agreeing(rays, pencil)) > LEAST_UPRIGHT_AGREEMENT * weightOf(rays) &&
    supportFor(rays, pencil) > LEAST_GAIN * supportFor(rays, SQUARE)
  );
}

/** Gives the view a size: the text with its surroundings, as far as the photograph and the paper reach. */
export function framed(
  view: Homography,
  lines: readonly Detection[],
  gray: Gray,
  paper?: Box,
): Perspective | undefined {
  const back = invert(view);
  const depthOf = ([x, y]: Point) => back[6] * x + back[7] * y + back[8];
  const corners = lines.flatMap(cornersInPicture);
  const depths = corners.map(depthOf);
  if (Math.min(...depths) * DEEPEST_VIEW < Math.max(...depths)) return undefined;
  const flat = (points: Point[]) => boundsOf(points.map((point) => project(back, ...point)));
  const text = flat(corners);
  let area: Box = grow(text, SURROUNDINGS * Math.max(widthOf(text), heightOf(text)));
  if (paper) area = intersection(area, union([paper, text]));
  const picture = cornersOf({ left: 0, top: 0, right: gray.width, bottom: gray.height });
  if (picture.every((corner) => depthOf(corner) > 0)) area = intersection(area, flat(picture));
  const scale = Math.min(1, Math.sqrt((MOST_GROWTH * gray.data.length) / (widthOf(area) * heightOf(area))));
  return {
    matrix: compose(view, [1 / scale, 0, area.left, 0, 1 / scale, area.top, 0, 0, 1]),
    width: Math.ceil(widthOf(area) * scale),
    height: Math.ceil(heightOf(area) * scale),
  };
}

/**
 * How a page that was taken from the side lies in its photograph. Its lines meet in one point and its uprights
 * in another, so the page's own edges need not show. Nothing where it is square to the camera, however turned.
 */
export function findPerspective(gray: Gray, detections: readonly Detection[]): Perspective | undefined {
  const usual = usualAngle(detections);
  const long = detections.filter(({ hasDirection }) => hasDirection);
  const lines = long.filter(({ angle }) => Math.abs(angle - usual) < WIDEST_FAN);
  if (lines.length < FEWEST_LINES) return undefined;
  const around = boundsOf(lines.flatMap(cornersInPicture));
  const [x, y] = [centreX(around), centreY(around)];
  const level = turning(-usual);
  const toFrame: ToFrame = (pointX, pointY) => level(pointX - x, pointY - y);
  const height = median(lines.map(heightOf));

  const rays = lines.map((line) => toRay(line, usual, toFrame));
  const fitted = findPencil(rays, 1.5 * height);
  const onPage = agreeing(rays, fitted);
  const total = sum(long.map(aspectOf));
  if (onPage.length < FEWEST_LINES || weightOf(onPage) < LEAST_AGREEMENT * total) return undefined;
  const parallel = findPencil(rays, Infinity);
  const isFanned =
    openingOf(rays, fitted) > NOTICEABLE_FAN &&
    supportFor(rays, fitted) > LEAST_GAIN * supportFor(rays, parallel);

  const margins = findMargins(lines, toFrame);
  // Measuring stems is slow, and a scan's margins show at once that it is square.
  const sure = margins.filter(({ weight }) => weight >= WEIGHT_OF_A_SURE_MARGIN);
  const isSquare = ({ slope }: Ray) => Math.abs(slope + fitted.slope) < NOTICEABLE_FAN;
  if (!isFanned && sure.length > 0 && sure.every(isSquare)) return undefined;
  const leaning = findStems(gray, lines, toFrame);
  // A few line ends fall in a row by chance, so then the letters themselves have to show something.
  const ofLetters = findPencil(leaning, UPRIGHTS_APART * height);
  const isSure = isFanned || sure.length > 0;
  if (!isSure && openingOf(leaning, ofLetters) + Math.abs(ofLetters.slope) < NOTICEABLE_TAPER)
    return undefined;
  const stems = withoutBias(leaning, ofLetters, margins);
  const upright = findPencil([...stems, ...margins], UPRIGHTS_APART * height);
  if (!isFanned && !isTapered(stems, margins, upright)) return undefined;

  // A side that runs away from the camera looks shorter than it is. A phone's lens is about as long as its picture.
  const lens = Math.max(gray.width, gray.height);
  const column = ({ slope, closing }: Pencil) => {
    const length = Math.hypot(1, slope, closing * lens);
    return [1 / length, slope / length, closing / length] as const;
  };
  const [across, down] = [column(fitted), column(upright)];
  const stretch = 1 / Math.max(across[0], down[0]);
  const [cos, sin] = turning(usual)(1, 0);
  const view = compose(
    [cos, -sin, x, sin, cos, y, 0, 0, 1],
    [across[0], down[1], 0, across[1], down[0], 0, across[2], down[2], 1],
    [stretch, 0, 0, 0, stretch, 0, 0, 0, 1],
  );
  return framed(view, detections, gray);
}

/** A line of the photograph, on the straightened page. */
export function straightenLine(line: Detection, { matrix }: Perspective): Detection {
  const { angle: seenAt, place, scale } = viewNear(invert(matrix), line, line.angle);
  const [[left, middle], [right]] = [place(line.left, centreY(line)), place(line.right, centreY(line))];
  const reach = (heightOf(line) * scale) / 2;
  if (seenAt > -45 && seenAt <= 135)
    return { ...line, left, right, top: middle - reach, bottom: middle + reach, angle: seenAt };
  const angle = seenAt + (seenAt < 0 ? 180 : -180);
  return { ...line, left: -right, right: -left, top: -middle - reach, bottom: -middle + reach, angle };
}
