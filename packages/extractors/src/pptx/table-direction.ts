import type { DirectionSlot } from "@isoglot/model";
import { findChild, type XmlElement } from "@isoglot/platform/xml";
import { isOn } from "../ooxml/drawing-text.js";
import { prefixOf } from "../ooxml/run-items.js";

/** The first column of a right-to-left table is on the right. */
export function tableDirection(table: XmlElement): DirectionSlot {
  const properties = findChild(table, "tblPr");
  return {
    kind: "direction",
    dialect: "drawing-table",
    prefix: prefixOf(table),
    start: properties?.start ?? table.contentStart,
    end: properties?.end ?? table.contentStart,
    ...(isOn(properties?.attributes.rtl) && { rightToLeft: true }),
  };
}
