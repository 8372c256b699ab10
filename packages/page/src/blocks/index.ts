export { describeDoubts, settleDoubts } from "./doubts.js";
export { findBlocks } from "./find-blocks.js";
export { findCompounds } from "./hyphens.js";
export { markBefore } from "./marks.js";
export type {
  Answers,
  BlockKind,
  Doubt,
  Look,
  PageBlock,
  PageEvidence,
  PageLine,
  WrapSpaces,
} from "./page.js";
export { inReadingOrder, type Place } from "./reading-order.js";
export { joinRunOns } from "./run-on.js";
export { PROSE_WIDTH } from "./scene.js";
export { findTables } from "./tables.js";
export { WORD } from "./words.js";
