import type { Box, Perspective, PicturePage, PictureRegion, TextRegion } from "@isoglot/model";
import { centreX, centreY, turning, union } from "./box.js";

export type Point = [x: number, y: number];
/** A 3 × 3 matrix, row by row. */
export type Homography = Perspective["matrix"];

export function project([a, b, c, d, e, f, g, h, i]: Homography, x: number, y: number): Point {
  const depth = g * x + h * y + i;
  return [(a * x + b * y + c) / depth, (d * x + e * y + f) / depth];
}

export function invert([a, b, c, d, e, f, g, h, i]: Homography): Homography {
  const size = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
  const rows = [
    [e * i - f * h, c * h - b * i, b * f - c * e],
    [f * g - d * i, a * i - c * g, c * d - a * f],
    [d * h - e * g, b * g - a * h, a * e - b * d],
  ];
  return rows.flat().map((value) => value / size) as Homography;
}

/** Applies the last first. */
export function compose(...matrices: Homography[]): Homography {
  return matrices.reduce(
    (m, n) =>
      m.map((_, at) => {
        const [row, column] = [at - (at % 3), at % 3];
        return [0, 1, 2].reduce((total, k) => total + (m[row + k] ?? 0) * (n[3 * k + column] ?? 0), 0);
      }) as Homography,
  );
}

export const cornersOf = ({ left, top, right, bottom }: Box): Point[] => [
  [left, top],
  [right, top],
  [right, bottom],
  [left, bottom],
];

export const boundsOf = (points: readonly Point[]): Box =>
  union(points.map(([x, y]) => ({ left: x, top: y, right: x, bottom: y })));

/** How a matrix moves things near a box that lies in the frame of `angle`, as if it only turned and scaled them. */
export function viewNear(matrix: Homography, box: Box, angle: number) {
  const turn = turning(angle);
  const moved = (x: number, y: number) => project(matrix, ...turn(x, y));
  const [x, y] = [centreX(box), centreY(box)];
  const [start, end] = [moved(box.left, y), moved(box.right, y)];
  const seenAt = (Math.atan2(end[1] - start[1], end[0] - start[0]) * 180) / Math.PI;
  const back = turning(-seenAt);
  const place = (along: number, down: number) => back(...moved(along, down));
  return { angle: seenAt, place, scale: place(x, y + 0.5)[1] - place(x, y - 0.5)[1] };
}

/** A region of the straightened page, about where it is in the photograph: for what can only be turned, not slanted. */
export function regionInPhoto<Region extends TextRegion>(region: Region, { matrix }: Perspective): Region {
  const { angle, place, scale } = viewNear(matrix, region.box, region.angle);
  const lines = region.lines.map((line) => boundsOf(cornersOf(line).map((corner) => place(...corner))));
  return {
    ...region,
    angle,
    lines,
    box: union(lines),
    size: region.size * scale,
    pitch: region.pitch * scale,
    baseline: place(centreX(region.box), region.baseline)[1],
  };
}

/** A page's regions where they lie in the picture itself, for outlines. */
export function regionsInPhoto({ regions, perspective }: PicturePage): PictureRegion[] {
  return perspective ? regions.map((region) => regionInPhoto(region, perspective)) : regions;
}
