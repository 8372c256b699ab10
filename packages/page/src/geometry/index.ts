export {
  areaOf,
  centreX,
  centreY,
  edgesOf,
  encloses,
  FLIP,
  grow,
  heightOf,
  holdsCentre,
  IDENTITY,
  intersection,
  type Matrix,
  multiply,
  overlaps,
  overlapX,
  overlapY,
  rotation,
  toBox,
  toMatrix,
  toRectangle,
  transformBox,
  transformPoint,
  translation,
  turnBox,
  turning,
  union,
  widthOf,
} from "./box.js";
export { BoxIndex } from "./box-index.js";
export { areLevel, emptyCellsBeside } from "./empty-cells.js";
export { regionsInPhoto } from "./perspective.js";
export { best, commonest, median, near, quantile, shareOf, sum } from "./statistics.js";
