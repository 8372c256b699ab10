import type { Box } from "@isoglot/model";
import {
  BoxIndex,
  edgesOf,
  encloses,
  grow,
  heightOf,
  intersection,
  overlapX,
  overlapY,
  toBox,
  transformPoint,
  widthOf,
} from "@isoglot/page/geometry";
import type { Graphic, Slant } from "@isoglot/page/pdf";
import { intoAngle } from "./characters.js";

// In points.
export const THICKEST_RULE = 3;
/** Fills this close touch. */
const SEAM = 0.6;
/** A path of more sides is a drawing, and text keeps clear of the whole of it. */
const MOST_SIDES = 2000;
/** Across over along: a side this close to the angle of some text is in line with it. */
const IN_LINE = 0.03;

const isRule = ({ box }: Graphic) => Math.min(widthOf(box), heightOf(box)) < THICKEST_RULE;

function sidesOf(graphic: Graphic): Box[] {
  const { box, parts } = graphic;
  if (isRule(graphic)) return [box];
  if (parts.length === 0 || parts.length > MOST_SIDES) return edgesOf(box);
  // Its box is clipped, and its parts are not: a plotted curve may run far out of its frame unseen.
  const shown = grow(box, THICKEST_RULE);
  return parts
    .map((part) => intersection(part, shown))
    .filter((part) => widthOf(part) >= 0 && heightOf(part) >= 0);
}

const isPanel = (graphic: Graphic) =>
  !isRule(graphic) && (graphic.kind === "image" || (graphic.opaque && graphic.kind === "fill"));
const groundOf = ({ kind, state }: Graphic) => (kind === "image" ? kind : `${state.fill.values}`);

/** Rules and the edges of shapes, in page space. The tiles of a background and the strips of a shading have none between them. */
export function wallsOf(graphics: readonly Graphic[]): Box[] {
  const panels = new BoxIndex(graphics.filter(isPanel).map((graphic) => ({ ...graphic.box, graphic })));
  const isSeam = (side: Box, own: Graphic) =>
    // Fills of one colour side by side are the cells of a row.
    (own.kind === "image" || heightOf(side) === 0) &&
    panels
      .touching(grow(side, SEAM))
      .some(
        (other) =>
          Math.min(overlapX(other, own.box), overlapY(other, own.box)) < 2 * SEAM &&
          encloses(grow(other, SEAM), side) &&
          groundOf(other.graphic) === groundOf(own),
      );
  return graphics.flatMap((graphic) =>
    isPanel(graphic) ? sidesOf(graphic).filter((side) => !isSeam(side, graphic)) : sidesOf(graphic),
  );
}

/** The sides of tilted cards and frames that are in line with text at an angle, in the space of that angle. */
export function wallsInLine(slants: readonly Slant[], angle: number): Box[] {
  const turn = intoAngle(angle);
  return slants
    .map(([x0, y0, x1, y1]) => toBox([...transformPoint(turn, x0, y0), ...transformPoint(turn, x1, y1)]))
    .filter(
      (box) => Math.min(widthOf(box), heightOf(box)) <= IN_LINE * Math.max(widthOf(box), heightOf(box)),
    );
}
