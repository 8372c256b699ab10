import { type DirectionSlot, describeLanguage } from "@isoglot/model";
import type { SlotContext } from "../slot-writer.js";
import {
  openProperties,
  printProperties,
  removeChild,
  setChild,
  wordAttributePrefix,
} from "./edit-element.js";

/** ECMA-376 §17.3.1.26, as far as `bidi`. */
const WORD_ORDER =
  `pStyle keepNext keepLines pageBreakBefore framePr widowControl numPr suppressLineNumbers pBdr
  shd tabs suppressAutoHyphens kinsoku wordWrap overflowPunct topLinePunct autoSpaceDE autoSpaceDN bidi`.split(
    /\s+/,
  );

/** ECMA-376 §17.4.60, as far as `bidiVisual`. */
const TABLE_ORDER = ["tblStyle", "tblpPr", "tblOverlap", "bidiVisual"];

function turnsRound(slot: DirectionSlot, { from, target, changed }: SlotContext): boolean {
  const { direction } = describeLanguage(target);
  if ((direction === "rtl") === Boolean(slot.rightToLeft)) return false;
  if (slot.segment) return changed(slot.segment) !== undefined;
  return from !== undefined && describeLanguage(from).direction !== direction;
}

export function writeDirection(slot: DirectionSlot, context: SlotContext): string | undefined {
  if (!turnsRound(slot, context)) return undefined;
  const properties = openProperties(context.markup([slot.start, slot.end]), `${slot.prefix}pPr`);
  if (slot.dialect !== "drawing") {
    const w = wordAttributePrefix(properties, slot.prefix, context.source);
    if (slot.dialect === "word")
      setChild(properties, WORD_ORDER, "bidi", slot.rightToLeft ? { [`${w}val`]: "0" } : {});
    // No style gives a table its direction, and the schemas disagree on how to spell "off" here.
    else if (slot.rightToLeft) removeChild(properties, "bidiVisual");
    else setChild(properties, TABLE_ORDER, "bidiVisual");
  } else {
    properties.attributes.rtl = slot.rightToLeft ? "0" : "1";
    if (slot.align) properties.attributes.algn = slot.align === "l" ? "r" : "l";
  }
  return printProperties(properties);
}
