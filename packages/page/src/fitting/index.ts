export type { Block, Composition, Frame } from "./block.js";
export { type FittedStack, fitAlone, fitPage } from "./fit-page.js";
export { Flows, mayDivideWords } from "./flows.js";
export { boxOf, measureStacks } from "./measure-stacks.js";
export { CUTOUT_CLEARANCE } from "./set-block.js";
export type { PlacedBlock } from "./stack.js";
