import type { Box, Perspective } from "@isoglot/model";
import { aspectOf, centreX, grow, holdsCentre, turnBox, turning, widthOf } from "../geometry/box.js";
import { boundsOf, compose, invert, type Point, project } from "../geometry/perspective.js";
import { shareOf, sum } from "../geometry/statistics.js";
import { FEWEST_BLOBS_FOR_SLOPE, levelBand } from "./crop-line.js";
import { type Candidate, isConvincing } from "./find-lines.js";
import { findPerspective, framed, straightenLine } from "./find-perspective.js";
import { type Corners, findSheet, ontoCorners } from "./find-sheet.js";
import type { Scene } from "./gray.js";
import type { Detection } from "./neural/detect.js";

/** How to see a photographed page from the front. */
export interface FrontView {
  perspective: Perspective;
  /** The paper on the straightened page, where its edges show. It may reach beyond that. */
  paper?: Box;
}

/** In degrees. A sheet whose corners are all this near to square has only been turned. */
const UNNOTICED_SKEW = 0.4;
/** A line is level on its sheet where it slopes by less than this many degrees, or drifts by less than this many heights. */
const [LEVEL, UNNOTICED_DRIFT] = [0.5, 0.3];
/** The shares of the text that have to be level, and to lie on the sheet. */
const [LEAST_LEVEL, LEAST_ON_SHEET] = [0.6, 0.9];
/** In heights of its ink: what the detector leaves around a line. */
const DETECTOR_MARGIN = 0.25;

const degreesOf = (slope: number) => (Math.atan(slope) * 180) / Math.PI;
const offSquare = (degrees: number) => Math.abs(degrees - 90 * Math.round(degrees / 90));
const between = ([x, y]: Point, [toX, toY]: Point) => Math.hypot(toX - x, toY - y);

function isSquare(corners: Corners): boolean {
  const [first = 0, ...others] = corners.map(([x, y], index) => {
    const [toX, toY] = corners[(index + 1) % 4] ?? [x, y];
    return degreesOf((toY - y) / (toX - x));
  });
  return others.every((direction) => offSquare(direction - first) < UNNOTICED_SKEW);
}

/** The corners of a sheet that is seen from the side. A frame on a flat page is none, and may have words in its edge. */
export function findSlantedSheet({ colour }: Scene): Corners | undefined {
  const corners = findSheet(colour);
  return corners && !isSquare(corners) ? corners : undefined;
}

/** Anything with four straight edges passes for a sheet, so the lines have to lie on it, and level. */
function bySheet(scene: Scene, detections: readonly Detection[], corners: Corners): FrontView | undefined {
  const [a, b, c, d] = corners;
  const [width, height] = [(between(a, b) + between(d, c)) / 2, (between(a, d) + between(b, c)) / 2];
  const view = compose(ontoCorners(corners), [1 / width, 0, 0, 0, 1 / height, 0, 0, 0, 1]);
  const whole = { left: 0, top: 0, right: width, bottom: height };
  const lines = detections.map((line) => straightenLine(line, { matrix: view, width, height }));
  const long = lines.filter(({ hasDirection }) => hasDirection);
  const level = long.filter(
    (line) => offSquare(line.angle) < Math.max(LEVEL, degreesOf(UNNOTICED_DRIFT / aspectOf(line))),
  );
  const onSheet = shareOf(lines, (line) => holdsCentre(whole, turnBox(line, line.angle)));
  if (sum(level.map(aspectOf)) <= LEAST_LEVEL * sum(long.map(aspectOf)) || onSheet < LEAST_ON_SHEET)
    return undefined;
  const perspective = framed(view, detections, scene.gray, whole);
  if (!perspective) return undefined;
  const back = invert(perspective.matrix);
  return { perspective, paper: boundsOf(corners.map((corner) => project(back, ...corner))) };
}

/** By the edges of the sheet, or else by its lines and uprights. Nothing where it is square to the camera. */
export function findFrontView(
  scene: Scene,
  detections: readonly Detection[],
  sheet?: Corners,
): FrontView | undefined {
  const view = sheet && bySheet(scene, detections, sheet);
  if (view) return view;
  const perspective = findPerspective(scene.gray, detections);
  return perspective && { perspective };
}

/** Lines that were found by their shapes, as the detector would give them: each at its own slant. */
export function asDetections(lines: readonly Candidate[]): Detection[] {
  return lines.filter(isConvincing).map((line) => {
    const { top, bottom, slope } = levelBand(line);
    const [x, y] = turning(-degreesOf(slope))(centreX(line), (top + bottom + slope * widthOf(line)) / 2);
    const margin = DETECTOR_MARGIN * (bottom - top);
    return {
      ...grow(
        { left: x, top: y, right: x, bottom: y },
        widthOf(line) / 2 + margin,
        (bottom - top) / 2 + margin,
      ),
      angle: line.angle + degreesOf(slope),
      hasDirection: line.letters >= FEWEST_BLOBS_FOR_SLOPE,
      score: line.likeness,
    };
  });
}
