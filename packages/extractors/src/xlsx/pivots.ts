import { foldKey } from "@isoglot/model";
import { attributeOf, attributeRange, descendants, findChild, type XmlElement } from "@isoglot/platform/xml";
import { type OfficePackage, type Part, parsePart } from "../ooxml/office-package.js";
import { type Area, parseAreas } from "../spreadsheet/area.js";
import type { Calculation } from "../spreadsheet/calculation.js";
import { type Flow, NO_TEXT } from "../spreadsheet/dependencies.js";
import { either } from "../spreadsheet/function-rules.js";
import { PIVOT_REASON } from "../spreadsheet/wording.js";
import { sheetIndex } from "../spreadsheet/workbook.js";
import type { Sheet } from "./cells.js";
import { addMarkup, addStreamedMarkup } from "./markup.js";
import { type Site, stringAttribute } from "./site.js";

interface Tree {
  part: Part;
  root: XmlElement;
}

/** A pivot cache, and the pivot tables that show it. */
export interface Pivot extends Tree {
  tables: (Tree & { areas: Area[] })[];
  /** Its data comes from outside the workbook, and so comes back untranslated. */
  isExternal: boolean;
}

const namesOf = (root: XmlElement, local: string, attribute: string) =>
  descendants(root, local).map((element) => stringAttribute(element, attribute));

export function findPivots(office: OfficePackage, main: string, sheets: Sheet[]): Pivot[] {
  const open = (path: string): Tree => ({ part: office.part(path), root: parsePart(office.part(path)) });
  const pivots = new Map<string, Pivot>();
  const cacheAt = (path: string) => {
    const cache = open(path);
    const source = findChild(cache.root, "cacheSource");
    const isExternal =
      source?.attributes.type !== "worksheet" ||
      Boolean(attributeOf(findChild(source, "worksheetSource"), "id"));
    const pivot: Pivot = { ...cache, tables: [], isExternal };
    pivots.set(path, pivot);
    return pivot;
  };
  for (const path of office.related(main, "pivotCacheDefinition")) cacheAt(path);
  for (const sheet of sheets) {
    for (const path of office.related(sheet.part.path, "pivotTable").filter((each) => office.claim(each))) {
      const table = open(path);
      const areas = parseAreas(findChild(table.root, "location")?.attributes.ref, sheet.index);
      const [cache] = office.related(path, "pivotCacheDefinition");
      if (cache) (pivots.get(cache) ?? cacheAt(cache)).tables.push({ ...table, areas });
    }
  }
  return [...pivots.values()];
}

function sourceOf({ root, isExternal }: Pivot, reason: string, calculation: Calculation): Flow {
  const { ref, name, sheet = "" } = findChild(root, "cacheSource", "worksheetSource")?.attributes ?? {};
  if (isExternal) {
    const ranges = descendants(root, "rangeSet").flatMap(({ attributes }) =>
      parseAreas(attributes.ref, sheetIndex(calculation.workbook, attributes.sheet ?? "")),
    );
    return { inputs: [calculation.cellsOf(ranges)], computed: true };
  }
  if (ref) return calculation.cellsOf(parseAreas(ref, sheetIndex(calculation.workbook, sheet)));
  return name ? calculation.trace(name, { reason }) : NO_TEXT;
}

/** A field that is sorted by its letters would put its numbers in another order. It keeps the one that it has. */
function keepOrder({ part, root }: Tree): void {
  for (const field of descendants(root, "pivotField")) {
    const { axis, sortType = "manual" } = field.attributes;
    if (!axis || sortType === "manual" || findChild(field, "autoSortScope")) continue;
    const range = attributeRange(part.source, field, "sortType");
    if (range) part.slots.push({ kind: "language", template: "manual", ...range });
  }
}

/** Whether a filter on the letters of a field's items decides which numbers show. */
function readsLetters({ root }: Tree, field: number): boolean {
  return descendants(root, "filter").some(
    ({ attributes }) => Number(attributes.fld) === field && attributes.type?.startsWith("caption"),
  );
}

/** The names of its fields, which must stay different from each other. */
export function fieldNames({ root, tables }: Pivot): string[] {
  const renamed = tables.flatMap((table) => [
    ...namesOf(table.root, "pivotField", "name"),
    ...namesOf(table.root, "dataField", "name"),
  ]);
  return [...namesOf(root, "cacheField", "name"), ...renamed].filter(Boolean);
}

/** A pivot table groups equal texts, and finds its fields and items again by their text when it is refreshed. */
export function surveyPivot(pivot: Pivot, calculation: Calculation): void {
  const { dependencies } = calculation;
  const { root, tables } = pivot;
  const reason = `${PIVOT_REASON} ${tables[0]?.root.attributes.name ?? "cache"}`;
  const literals = (texts: string[]) => either(texts.map((text) => dependencies.literal(text)));
  const texts = [
    ...fieldNames(pivot),
    ...namesOf(root, "s", "v"),
    ...tables.flatMap((table) => namesOf(table.root, "item", "n")),
  ];
  const shown = calculation.cellsOf(tables.flatMap(({ areas }) => areas));
  dependencies.compare(
    either([literals(texts), shown]),
    either([sourceOf(pivot, reason, calculation), shown]),
    "equal",
    reason,
  );

  const formulas = foldKey(
    descendants(root)
      .map(({ attributes }) => attributes.formula ?? "")
      .join("\n"),
  ).replaceAll("''", "'");
  if (formulas)
    dependencies.inspect(literals(texts.filter((text) => formulas.includes(foldKey(text)))), reason);
  for (const [index, field] of descendants(root, "cacheField").entries()) {
    // Months and ranges of numbers are named anew by each refresh.
    const isGenerated = findChild(field, "fieldGroup", "rangePr") !== undefined;
    if (isGenerated || tables.some((table) => readsLetters(table, index))) {
      dependencies.inspect(literals(namesOf(field, "s", "v")), reason);
    }
  }
}

export function addPivot({ part, root, tables, isExternal }: Pivot, book: Site): void {
  const { office } = book;
  const site = { ...book, place: `pivot table ${tables[0]?.root.attributes.name ?? "cache"}` };
  addMarkup({ ...site, part }, root);
  if (isExternal) return;
  for (const path of office.related(part.path, "pivotCacheRecords"))
    addStreamedMarkup({ ...site, part: office.part(path) });
  for (const table of tables) {
    addMarkup({ ...site, part: table.part }, table.root);
    keepOrder(table);
  }
}
