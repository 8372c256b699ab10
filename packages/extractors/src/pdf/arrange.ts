import { type Box, groupBy } from "@isoglot/model";
import { BoxIndex, heightOf, multiply, rotation, transformBox, union } from "@isoglot/page/geometry";
import type { Slant } from "@isoglot/page/pdf";
import { alignPassage } from "./alignment.js";
import { intoAngle } from "./characters.js";
import type { Passage } from "./passage.js";
import { findRooms, laneOf, type Obstacle } from "./room.js";
import { wallsInLine } from "./walls.js";

/** What is on a page besides its passages. */
export interface Furniture {
  /** In page space, like the walls and pictures. */
  page: Box;
  walls: Box[];
  /** The sides of tilted shapes, which bound text that is tilted with them. */
  slants?: Slant[];
  pictures: Box[];
  /** Lines that stay as they are, each in the space of its angle. */
  keptLines: { angle: number; box: Box }[];
}

/** Aligns a page's passages and shares out its free space. They come back in the order that `next` counts in. */
export function arrangePassages(passages: readonly Passage[], furniture: Furniture): Passage[] {
  const arranged: Passage[] = [];
  for (const [angle, group] of groupBy(passages, ({ frame }) => frame.angle)) {
    const turn = (box: Box, from = 0) =>
      transformBox(from === angle ? intoAngle(0) : multiply(rotation(from), intoAngle(angle)), box);
    // A watermark runs across everything, and is in nothing's way.
    const isSquare = (other: number) => Math.abs(((other - angle + 405) % 90) - 45) < 3;
    const others = [
      ...furniture.keptLines,
      ...passages
        .filter(({ frame }) => frame.angle !== angle)
        .map((other) => ({ angle: other.frame.angle, box: laneOf(other) })),
    ].filter((other) => isSquare(other.angle));
    const level = others.filter((other) => other.angle === angle).map(({ box }) => box);
    const lines = [...level, ...group.flatMap((passage) => passage.lines)];
    const inLine = angle % 90 ? wallsInLine(furniture.slants ?? [], angle) : [];
    const walls = inLine.length === 0 && isSquare(0) ? furniture.walls.map((wall) => turn(wall)) : inLine;
    const markers = group.flatMap(({ frame }) => frame.marker?.box ?? []);
    const scene = {
      page: turn(furniture.page),
      extent: union([...lines, ...markers]),
      lines: new BoxIndex(lines),
      walls: new BoxIndex(walls),
    };
    for (const passage of group)
      if (!passage.fromOcr || passage.lines.length === 1) alignPassage(passage, scene);

    const obstacles = new BoxIndex<Obstacle>([
      ...walls.map(({ left, top, right, bottom }) => ({ left, top, right, bottom, isWall: true })),
      ...furniture.pictures.map((picture) => ({
        ...turn(picture),
        isWhole: true,
        isWall: heightOf(picture) < 2,
      })),
      ...others.map((other) => turn(other.box, other.angle)),
      ...group.flatMap((owner) => [
        ...[...owner.lines, ...(owner.frame.marker ? [owner.frame.marker.box] : [])].map((box) => ({
          ...box,
          owner,
        })),
        { ...owner.frame.box, owner, isWhole: true },
      ]),
    ]);
    findRooms(group, scene, obstacles);
    for (const { frame } of group) if (frame.next !== undefined) frame.next += arranged.length;
    arranged.push(...group);
  }
  return arranged;
}
