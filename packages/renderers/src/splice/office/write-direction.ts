import { type DirectionSlot, describeLanguage, stripTags } from "@isoglot/model";
import { startsRightToLeft } from "@isoglot/text";
import type { SlotContext } from "../slot-writer.js";
import {
  openProperties,
  type Properties,
  printProperties,
  removeChild,
  setChild,
  wordAttributePrefix,
} from "./edit-element.js";

/** ECMA-376 §17.3.1.26, as far as `jc`. */
export const PARAGRAPH_ORDER =
  `pStyle keepNext keepLines pageBreakBefore framePr widowControl numPr suppressLineNumbers pBdr
  shd tabs suppressAutoHyphens kinsoku wordWrap overflowPunct topLinePunct autoSpaceDE autoSpaceDN bidi
  adjustRightInd snapToGrid spacing ind contextualSpacing mirrorIndents suppressOverlap jc`.split(/\s+/);

/** ECMA-376 §17.4.60, as far as `bidiVisual`. */
const TABLE_ORDER = ["tblStyle", "tblpPr", "tblOverlap", "bidiVisual"];

/** How the direction of the words changes. The flags of a template say nothing about that. */
function turningOf(slot: DirectionSlot, context: SlotContext): "own words" | "document" | undefined {
  const { from, target, changed, translation, sourceText } = context;
  const { direction } = describeLanguage(target);
  const { segment } = slot;
  if (segment && changed(segment) !== undefined) {
    if (startsRightToLeft(stripTags(sourceText(segment))) !== (direction === "rtl")) return "own words";
  }
  const hasFailed = segment && translation(segment) === undefined;
  return !hasFailed && from && describeLanguage(from).direction !== direction ? "document" : undefined;
}

function turnRound(slot: DirectionSlot, properties: Properties, source: string): void {
  if (slot.dialect === "drawing" || slot.dialect === "drawing-table") {
    properties.attributes.rtl = slot.rightToLeft ? "0" : "1";
    if (slot.align) properties.attributes.algn = slot.align === "l" ? "r" : "l";
    return;
  }
  const w = wordAttributePrefix(properties, slot.prefix, source);
  if (slot.dialect === "word")
    setChild(properties, PARAGRAPH_ORDER, "bidi", slot.rightToLeft ? { [`${w}val`]: "0" } : {});
  // No style gives a table its direction, and the schemas disagree on how to spell "off" here.
  else if (slot.rightToLeft) removeChild(properties, "bidiVisual");
  else setChild(properties, TABLE_ORDER, "bidiVisual");
}

/** People type Arabic in a left-to-right paragraph and push it to the right. Its translation starts on the left. */
function alignToStart(slot: DirectionSlot, properties: Properties, source: string): boolean {
  if (slot.dialect === "word" && slot.startValue) {
    const w = wordAttributePrefix(properties, slot.prefix, source);
    setChild(properties, PARAGRAPH_ORDER, "jc", { [`${w}val`]: slot.startValue });
    return true;
  }
  if (slot.align !== (slot.rightToLeft ? "l" : "r")) return false;
  properties.attributes.algn = slot.rightToLeft ? "r" : "l";
  return true;
}

export function writeDirection(slot: DirectionSlot, context: SlotContext): string | undefined {
  const turning = turningOf(slot, context);
  if (!turning) return undefined;
  const name = slot.prefix + (slot.dialect === "drawing-table" ? "tblPr" : "pPr");
  const properties = openProperties(context.markup([slot.start, slot.end]), name);
  if ((describeLanguage(context.target).direction === "rtl") !== Boolean(slot.rightToLeft))
    turnRound(slot, properties, context.source);
  else if (turning !== "own words" || !alignToStart(slot, properties, context.source)) return undefined;
  return printProperties(properties);
}
