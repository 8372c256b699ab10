// For a language that runs the other way, a sheet's first column moves to the other side.
import { attributeRange, childElements, descendants, findChild } from "@isoglot/platform/xml";
import { isOn } from "../ooxml/drawing-text.js";
import { type OfficePackage, parsePart } from "../ooxml/office-package.js";
import { prefixOf } from "../ooxml/run-items.js";
import type { Sheet } from "./cells.js";
import type { Survey } from "./survey.js";

/** What can stand before `sheetViews` (ECMA-376 §18.3.1.99). */
const BEFORE_VIEWS = ["sheetPr", "dimension"];

function addViews({ part, root }: Sheet): void {
  const views = childElements(findChild(root, "sheetViews") ?? root, "sheetView");
  for (const view of views) {
    const rightToLeft = isOn(view.attributes.rightToLeft);
    const stated = attributeRange(part.source, view, "rightToLeft");
    const start = view.start + 1 + view.name.length;
    const change = stated
      ? { ...stated, text: rightToLeft ? "0" : "1" }
      : { start, end: start, text: ' rightToLeft="1"' };
    part.slots.push({ kind: "sheet-direction", rightToLeft, ...change });
  }
  if (findChild(root, "sheetViews") || root.contentStart === root.end) return;
  const start =
    childElements(root).findLast(({ local }) => BEFORE_VIEWS.includes(local))?.end ?? root.contentStart;
  const prefix = prefixOf(root);
  const text = `<${prefix}sheetViews><${prefix}sheetView rightToLeft="1" workbookViewId="0"/></${prefix}sheetViews>`;
  part.slots.push({ kind: "sheet-direction", rightToLeft: false, start, end: start, text });
}

/** Excel's "left" stays left in a sheet that has turned round, so text that began its cell would end it. */
function addAlignments(office: OfficePackage, path: string, rightToLeft: boolean): void {
  const part = office.part(path);
  const [side, other] = rightToLeft ? ["right", "left"] : ["left", "right"];
  if (!part.source.includes(side)) return;
  for (const alignment of descendants(parsePart(part), "alignment")) {
    const range =
      alignment.attributes.horizontal === side && attributeRange(part.source, alignment, "horizontal");
    if (range) part.slots.push({ kind: "sheet-direction", rightToLeft, text: other, ...range });
  }
}

export function addDirections(office: OfficePackage, { part, sheets }: Survey): void {
  const grids = sheets.filter(({ root }) => root.local === "worksheet");
  for (const sheet of grids) addViews(sheet);
  const directions = new Set(
    grids.map(({ root }) => isOn(findChild(root, "sheetViews", "sheetView")?.attributes.rightToLeft)),
  );
  // Sheets share their looks, so these change only where all the sheets turn.
  if (directions.size !== 1) return;
  for (const path of office.related(part.path, "styles")) addAlignments(office, path, directions.has(true));
}
