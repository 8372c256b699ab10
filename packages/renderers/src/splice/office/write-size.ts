import type { FontScaleSlot, TextSizeSlot } from "@isoglot/model";
import type { SlotContext } from "../slot-writer.js";
import { openProperties, type Properties, printProperties, removeChild, setChild } from "./edit-element.js";

/** ECMA-376 §21.1.2.1.1, as far as the autofit. */
const BODY_ORDER = ["prstTxWarp", "normAutofit"];
const RUNS = ["r", "br", "fld"];
/** In hundredths of a point: sizes are rounded down to halves, and the schema allows none below one. */
const SIZE_STEP = 50;
const LEAST_SIZE = 100;

const inThousandthsOfPercent = (share: number) => String(Math.round(share * 100_000));

export function writeFontScale(slot: FontScaleSlot, context: SlotContext): string {
  const body = openProperties(context.markup([slot.start, slot.end]), "");
  removeChild(body, "noAutofit");
  removeChild(body, "spAutoFit");
  setChild(body, BODY_ORDER, "normAutofit", {
    ...(slot.fontScale !== 1 && { fontScale: inThousandthsOfPercent(slot.fontScale) }),
    ...(slot.lineReduction > 0 && { lnSpcReduction: inThousandthsOfPercent(slot.lineReduction) }),
  });
  return printProperties(body);
}

/** Scales the size in a parent's properties, which are made first in it (or last) where it has none. */
function resize(
  parent: Properties,
  local: "rPr" | "endParaRPr",
  { scale, inheritedSize }: TextSizeSlot,
): void {
  const old = parent.children.find((child) => child.local === local);
  const properties = openProperties(old?.markup ?? "", parent.name.replace(/[^:]+$/, local));
  const size = Math.round(Number(properties.attributes.sz ?? inheritedSize * 100) * scale);
  properties.attributes.sz = String(Math.max(LEAST_SIZE, size - (size % SIZE_STEP)));
  const child = { local, attributes: properties.attributes, markup: printProperties(properties) };
  removeChild(parent, local);
  parent.children.splice(local === "rPr" ? 0 : parent.children.length, 0, child);
}

export function writeTextSize(slot: TextSizeSlot, context: SlotContext): string {
  const paragraph = openProperties(context.markup([slot.start, slot.end]), "");
  for (const child of paragraph.children.filter(({ local }) => RUNS.includes(local))) {
    const run = openProperties(child.markup, "");
    resize(run, "rPr", slot);
    child.markup = printProperties(run);
  }
  resize(paragraph, "endParaRPr", slot);
  return printProperties(paragraph);
}
