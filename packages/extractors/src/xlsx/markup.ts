import type { Piece } from "@isoglot/model";
import { childElements, descendants, textOf, type XmlElement } from "@isoglot/platform/xml";
import { parsePart } from "../ooxml/office-package.js";
import { rewriteFormula } from "../spreadsheet/rewrite-formula.js";
import { spliceAttribute, spliceContent } from "../spreadsheet/slots.js";
import { unquoteSheet } from "../spreadsheet/tokens.js";
import { listedItems } from "./cell-rules.js";
import { addPageHeader } from "./page-headers.js";
import { type Site, stringAttribute } from "./site.js";

type Rule = (site: Site, element: XmlElement, attribute: string) => void;

const XSTRING = { escape: "xstring-attribute" } as const;
const FORMULA = /^(f|formula[12]?|calculatedColumnFormula|totalsRowFormula|definedName)$/;
const PAGE_HEADER = /^(odd|even|first)(Header|Footer)$/;

/** `Sales!A1`. Outside formulas, Excel also accepts a name with spaces and no quotes. */
export function rewriteLocation(location: string, { wording }: Site): Piece[] | undefined {
  const [, name, cells = ""] = /^(.+)(![^!]*)$/s.exec(location) ?? [];
  const sheet = name && wording.sheet(unquoteSheet(name));
  return sheet ? [{ quote: "sheet", pieces: [sheet], source: name }, cells] : undefined;
}

const formula: Rule = ({ part, place, scope, wording }, element, name) => {
  const text = element.attributes[name] ?? "";
  spliceAttribute(part, element, name, rewriteFormula({ text, place, scope }, wording));
};

/** With an `r:id` it is a place in another file. */
const isLocal = ({ attributes }: XmlElement) => !Object.keys(attributes).some((name) => name.endsWith(":id"));

const location: Rule = (site, element, name) => {
  if (!isLocal(element)) return;
  spliceAttribute(site.part, element, name, rewriteLocation(element.attributes[name] ?? "", site));
};

const sheetName: Rule = ({ part, wording }, element, name) => {
  const sheet = wording.sheet(stringAttribute(element, name));
  if (sheet && (element.local === "sheet" || isLocal(element)))
    spliceAttribute(part, element, name, [sheet], XSTRING);
};

/** Text that reads as it does in the cells. */
const cellText: Rule = ({ part, place, wording }, element, name) => {
  spliceAttribute(part, element, name, wording.text(stringAttribute(element, name), place), XSTRING);
};

/** A copy of a text, which changes only if that does. */
const copy: Rule = ({ part, wording }, element, name) => {
  spliceAttribute(part, element, name, wording.echo(stringAttribute(element, name)), XSTRING);
};

/** Text that is only shown. Excel calls a file damaged where it is longer than `length`. */
function label(role: string, length: number): Rule {
  return ({ part, place, wording }, element, name) => {
    const pieces = wording.label(stringAttribute(element, name), {
      place,
      context: { role },
      maxLength: length,
    });
    spliceAttribute(part, element, name, pieces, { ...XSTRING, limit: { length, excess: "cut", place } });
  };
}

const caption = label("caption", 255);
const LINKED_CELLS = { linkedCell: formula, listFillRange: formula };

/** By element, the attributes that hold text or name a sheet. */
const ATTRIBUTES = new Map<string, Record<string, Rule>>(
  Object.entries<Record<string, Rule>>({
    sheet: { name: sheetName },
    dataRef: { sheet: sheetName },
    hyperlink: { location, display: copy, tooltip: label("tooltip", 255) },
    dataValidation: {
      promptTitle: label("heading", 32),
      prompt: label("prompt", 255),
      errorTitle: label("heading", 32),
      error: label("error message", 255),
    },
    cfvo: { val: formula },
    filter: { val: cellText },
    customFilter: { val: cellText },
    inputCells: { val: copy },
    table: { altText: label("alt text", 25_000), altTextSummary: label("alt text", 50_000) },
    tableColumn: { name: cellText, totalsRowLabel: cellText },
    // Drawings and controls.
    sp: { textlink: formula },
    cameraTool: { cellRange: formula },
    controlPr: LINKED_CELLS,
    formControlPr: { fmlaLink: formula, fmlaRange: formula, fmlaGroup: formula, fmlaTxbx: formula },
    // Pivot tables and slicers.
    worksheetSource: { sheet: sheetName },
    rangeSet: { sheet: sheetName },
    cacheField: { name: cellText },
    s: { v: cellText },
    pivotField: { name: cellText, subtotalCaption: cellText },
    dataField: { name: cellText },
    item: { n: cellText },
    pivotTableDefinition: {
      dataCaption: cellText,
      grandTotalCaption: cellText,
      rowHeaderCaption: cellText,
      colHeaderCaption: cellText,
      errorCaption: cellText,
      missingCaption: cellText,
    },
    slicerCacheDefinition: { sourceName: copy },
    timelineCacheDefinition: { sourceName: copy },
    slicer: { caption },
    timeline: { caption },
  }),
);

export function addFormula(site: Site, element: XmlElement): void {
  const { part, place, scope, wording } = site;
  const text = textOf(element);
  const items = listedItems(element);
  const pieces: Piece[] | undefined = items
    ? [{ quote: "string", pieces: wording.list(items, place), source: text }]
    : rewriteFormula({ text, place, scope }, wording);
  spliceContent(part, element, pieces);
}

function addElement(site: Site, element: XmlElement): void {
  for (const [name, rule] of Object.entries(ATTRIBUTES.get(element.local) ?? {})) {
    if (element.attributes[name]) rule(site, element, name);
  }
  if (FORMULA.test(element.local) && childElements(element).length === 0) addFormula(site, element);
  if (PAGE_HEADER.test(element.local)) addPageHeader(site, element);
}

/** The texts and references in a part, other than its cells and its running text. */
export function addMarkup(site: Site, root: XmlElement): void {
  for (const element of [root, ...descendants(root)]) addElement(site, element);
}

/** The same for a part that can be as large as a sheet. */
export function addStreamedMarkup(site: Site): void {
  const consume = (element: XmlElement) => {
    addElement(site, element);
    return element.parent?.parent !== undefined;
  };
  parsePart(site.part, { consume });
}
