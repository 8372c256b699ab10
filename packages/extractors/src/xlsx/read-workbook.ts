import type { PackageLayout } from "@isoglot/model";
import { childElements, descendants, findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import type { DocumentText } from "../ooxml/document-text.js";
import { type OfficePackage, parsePart } from "../ooxml/office-package.js";
import { prefixOf } from "../ooxml/run-items.js";
import type { Selection } from "../spreadsheet/selection.js";
import { spliceContent } from "../spreadsheet/slots.js";
import { type AddSegment, Wording } from "../spreadsheet/wording.js";
import { addCells, addResults, detachLeftOut } from "./cells.js";
import { addComments } from "./comments.js";
import { addDrawings, addLinks } from "./drawings.js";
import { addMarkup, rewriteLocation } from "./markup.js";
import { addPivot, fieldNames } from "./pivots.js";
import type { Site } from "./site.js";
import { keepIfUnfitAsKey } from "./strings.js";
import type { Survey } from "./survey.js";

const KEY_RULES = { wildcards: "*?~", caseSensitive: false };
/** What can stand before `calcPr` (ECMA-376 §18.2.27). */
const BEFORE_CALCULATION = ["sheets", "functionGroups", "externalReferences", "definedNames"];

/** Excel shows cached results until it has a reason to compute, so text that formulas build needs one. */
function recalculateOnLoad({ part }: Site, root: XmlElement): void {
  const settings = findChild(root, "calcPr");
  if (settings?.attributes.fullCalcOnLoad !== undefined) return;
  const previous = childElements(root).findLast(({ local }) => BEFORE_CALCULATION.includes(local));
  const start = settings ? settings.start + 1 + settings.name.length : (previous?.end ?? root.contentEnd);
  const template = settings ? ' fullCalcOnLoad="1"' : `<${prefixOf(root)}calcPr fullCalcOnLoad="1"/>`;
  part.slots.push({ kind: "language", start, end: start, template });
}

/** The document's properties list its sheets and their print areas. */
function addPartTitles(site: Site): void {
  const { office, wording } = site;
  for (const part of office
    .related("", "extended-properties", "extendedProperties")
    .map((path) => office.part(path))) {
    const list = findChild(parsePart(part), "TitlesOfParts");
    for (const title of list ? descendants(list, "lpstr") : []) {
      const sheet = wording.sheet(textOf(title));
      spliceContent(part, title, sheet ? [sheet] : rewriteLocation(textOf(title), site));
    }
  }
}

function wordingOf({ calculation, sheets, pivots }: Survey, addSegment: AddSegment): Wording {
  const wording = new Wording(calculation, KEY_RULES, addSegment);
  for (const pivot of pivots) for (const name of fieldNames(pivot)) wording.addKey(name, pivot.part.path);
  for (const { cells } of sheets)
    for (const { string } of cells) if (string) keepIfUnfitAsKey(string, wording);
  return wording;
}

/** Gives every text of a surveyed workbook its segment, and every reference to one its slot. */
export function readWorkbook(
  office: OfficePackage,
  survey: Survey,
  text: DocumentText,
  addSegment: AddSegment,
  selection?: Selection,
): Wording {
  const { part, root, sheets, tables, pivots, calculation } = survey;
  const wording = wordingOf(survey, addSegment);
  wording.selection = selection;
  const book: Site = { office, text, wording, part, place: "workbook" };
  const sites = sheets.map((sheet) => ({
    sheet,
    site: { ...book, part: sheet.part, place: `sheet ${sheet.name}` },
  }));
  for (const { sheet, site } of sites) {
    wording.sheet(sheet.name);
    addCells(sheet, site);
  }
  if (selection) for (const sheet of sheets) detachLeftOut(sheet);
  selection?.enter();
  addMarkup(book, root);
  for (const table of tables) {
    selection?.enter(calculation.workbook.sheets[table.area.sheet]);
    const scope = calculation.scopeOf(table.area, "the table at");
    addMarkup({ ...book, part: table.part, place: `table ${table.name}`, scope }, table.root);
  }
  // A cache can hold the data of a hidden sheet. What its pivot tables show of it is in their cells.
  selection?.leave();
  for (const pivot of pivots) addPivot(pivot, book);
  for (const { sheet, site } of sites) {
    selection?.enter(sheet.name);
    addMarkup(site, sheet.root);
    addLinks(site);
    addComments(site, sheet.name);
    addDrawings(site, sheet);
  }
  selection?.leave();
  for (const path of office.related(part.path, "slicerCache", "timelineCache")) {
    addMarkup({ ...book, part: office.part(path) }, parsePart(office.part(path)));
  }
  if (sites.filter(({ sheet, site }) => addResults(sheet, site)).length > 0) recalculateOnLoad(book, root);
  selection?.enter();
  addPartTitles(book);
  return wording;
}

/** Call it last: it settles which texts are keys, and reports those that were kept. */
export function finishWorkbook(
  office: OfficePackage,
  wording: Wording,
  text: DocumentText,
  place?: string,
): PackageLayout {
  const { keys, warnings } = wording.finish();
  for (const warning of warnings) text.warn({ ...warning, place: place ?? warning.place });
  return { ...office.layout(), keys: [keys] };
}
