import type { FrameBox } from "@isoglot/model";
import { descendants, findChild, type XmlElement } from "@isoglot/platform/xml";
import { toPoints, toShare } from "./text-styles.js";

/** In points. */
export interface Size {
  width: number;
  height: number;
}

export interface PlacedBox extends FrameBox {
  /** A turned shape's box is the one it has before it is turned, and says nothing about its neighbours. */
  isTurned: boolean;
}

/** The share of a preset shape's width and height that its text may use, at the usual adjustments. */
const TEXT_SHARES: [presets: RegExp, width: number, height: number][] = [
  [
    /^(ellipse|donut|flowChartConnector|wedgeEllipseCallout|smileyFace|pie|chord|teardrop)$/,
    Math.SQRT1_2,
    Math.SQRT1_2,
  ],
  [/^(diamond|flowChartDecision|triangle|flowChartMerge|flowChartExtract)$/, 0.5, 0.5],
  [/^(cloud|cloudCallout|pentagon|hexagon|parallelogram|trapezoid|heart)$/, 0.65, 0.7],
  [/^(star\d+|irregularSeal\d|rtTriangle)$/, 0.55, 0.45],
  [/^(right|left|leftRight|notchedRight|stripedRight)Arrow$/, 0.85, 0.5],
  [/^(up|down|upDown)Arrow$/, 0.5, 0.85],
  [/^(can|flowChartMagneticDisk)$/, 1, 0.55],
  [/^flowChartTerminator$/, 0.9, Math.SQRT1_2],
];

/** Shapes that lose a multiple of their last adjustment times their shorter side: its default, then across and down. */
const ADJUSTED = new Map([
  ["roundRect", [1 / 6, 2 - Math.SQRT2, 2 - Math.SQRT2]],
  ["wedgeRoundRectCallout", [1 / 6, 2 - Math.SQRT2, 2 - Math.SQRT2]],
  ["chevron", [0.5, 2, 0]],
  ["homePlate", [0.5, 0.5, 0]],
]);

/** Reads an `xfrm`. A group's has a second box, `chOff` and `chExt`, which its children are measured in. */
export function boxOf(
  transform: XmlElement | undefined,
  offset = "off",
  extent = "ext",
): FrameBox | undefined {
  const [corner, size] = [findChild(transform, offset)?.attributes, findChild(transform, extent)?.attributes];
  if (!size) return undefined;
  return {
    left: toPoints(corner?.x),
    top: toPoints(corner?.y),
    width: toPoints(size.cx),
    height: toPoints(size.cy),
  };
}

const isTurned = (transform: XmlElement | undefined) =>
  Number(transform?.attributes.rot ?? 0) !== 0 || transform?.attributes.flipV === "1";

/** A group stretches the boxes of its children, but not their text. */
function outOfGroups(box: PlacedBox, group: XmlElement | undefined): PlacedBox {
  if (!group) return box;
  const transform = ["grpSp", "wgp"].includes(group.local) ? findChild(group, "grpSpPr", "xfrm") : undefined;
  const [outer, inner] = [boxOf(transform), boxOf(transform, "chOff", "chExt")];
  if (!outer || !inner?.width || !inner.height) return outOfGroups(box, group.parent);
  const [across, down] = [outer.width / inner.width, outer.height / inner.height];
  const moved = {
    left: outer.left + (box.left - inner.left) * across,
    top: outer.top + (box.top - inner.top) * down,
    width: box.width * across,
    height: box.height * down,
    isTurned: box.isTurned || isTurned(transform),
  };
  return outOfGroups(moved, group.parent);
}

/** Where a shape with this `xfrm` shows, given the element that holds the shape. */
export function placeBox(
  transform: XmlElement | undefined,
  parent: XmlElement | undefined,
): PlacedBox | undefined {
  const box = boxOf(transform);
  return box && outOfGroups({ isTurned: isTurned(transform), ...box }, parent);
}

/** The rectangle inside a shape that its text is set in (ECMA-376 §20.1.9.22). `geometry` is its `prstGeom`. */
export function textArea({ width, height }: Size, geometry: XmlElement | undefined): Size {
  const preset = geometry?.attributes.prst ?? "";
  const [usual, across = 0, down = 0] = ADJUSTED.get(preset) ?? [];
  if (usual !== undefined) {
    const formula = geometry && descendants(geometry, "gd").at(-1)?.attributes.fmla;
    const cut = Math.min(width, height) * toShare(formula?.replace("val ", ""), usual);
    return { width: width > cut * across ? width - cut * across : width, height: height - cut * down };
  }
  const [, widthShare = 1, heightShare = 1] = TEXT_SHARES.find(([presets]) => presets.test(preset)) ?? [];
  return { width: width * widthShare, height: height * heightShare };
}
