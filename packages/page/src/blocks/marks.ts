import type { Box } from "@isoglot/model";
import { centreY, encloses, grow, heightOf, union, widthOf } from "../geometry/box.js";
import type { BoxIndex } from "../geometry/box-index.js";

// In ems.
const FARTHEST = 3;
const [SMALLEST, LARGEST] = [0.15, 1.8];
/** How far a mark's middle may be from that of its line. */
const OFF_CENTRE = 0.4;

/** The drawn bullet, tick box or icon that stands just before a line, among the walls of its page. */
export function markBefore(
  line: Box,
  size: number,
  rightToLeft: boolean | undefined,
  walls: BoxIndex<Box>,
): Box | undefined {
  const sides = rightToLeft
    ? { left: line.right, right: line.right + size * FARTHEST }
    : { left: line.left - size * FARTHEST, right: line.left };
  const middle = centreY(line);
  const area = grow({ ...sides, top: middle, bottom: middle }, size * SMALLEST, (size * LARGEST) / 2);
  const small = walls.touching(area).filter((wall) => encloses(area, wall));
  // The marks of the lines above and below may reach into the area.
  const level = small.filter(
    (wall) => wall.top <= middle + size * OFF_CENTRE && wall.bottom >= middle - size * OFF_CENTRE,
  );
  const mark = union(level);
  const isSized = (length: number) => length >= size * SMALLEST && length <= size * LARGEST;
  const isCentred = Math.abs(centreY(mark) - middle) <= size * OFF_CENTRE;
  return isSized(widthOf(mark)) && isSized(heightOf(mark)) && isCentred ? mark : undefined;
}
