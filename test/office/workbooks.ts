import { escapeXmlAttribute, escapeXmlText } from "@isoglot/model";
import { attributeOf, childElements, descendants, findChild, parseXml, textOf } from "@isoglot/platform/xml";
import { openZip } from "@isoglot/platform/zip";
import { buildPackage, CHART_GRAPHIC, OFFICE_TYPE } from "./ooxml.js";

export const XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
const OOXML = "http://schemas.openxmlformats.org";
const RELATIONSHIP = `${OOXML}/officeDocument/2006/relationships`;
export const NAMESPACES = `xmlns="${OOXML}/spreadsheetml/2006/main" xmlns:r="${RELATIONSHIP}"`;
export const DRAWING_NAMESPACES = `xmlns:a="${OOXML}/drawingml/2006/main" xmlns:c="${OOXML}/drawingml/2006/chart" xmlns:xdr="${OOXML}/drawingml/2006/spreadsheetDrawing" xmlns:r="${RELATIONSHIP}"`;
const TYPES = {
  drawing: "application/vnd.openxmlformats-officedocument.drawing+xml",
  threadedComment: "application/vnd.ms-excel.threadedcomments+xml",
  vbaProject: "application/vnd.ms-office.vbaProject",
};

/** A string is text, or a formula where it begins with `=`. `{ rich }`, `{ inline }` and `{ raw }` hold XML, and `{ text }` any text. */
function cellXml(value, name, strings) {
  if (value === null) return "";
  if (typeof value === "number") return `<c r="${name}"><v>${value}</v></c>`;
  if (value.raw) return `<c r="${name}" ${value.raw}</c>`;
  if (value.inline) return `<c r="${name}" t="inlineStr"><is>${value.inline}</is></c>`;
  if (value.startsWith?.("=")) return `<c r="${name}"><f>${escapeXmlText(value.slice(1))}</f></c>`;
  const item = value.rich ?? `<t xml:space="preserve">${escapeXmlText(value.text ?? value)}</t>`;
  if (!strings.includes(item)) strings.push(item);
  return `<c r="${name}" t="s"><v>${strings.indexOf(item)}</v></c>`;
}

function sheetPart({ rows = [], before = "", after = "", parts = [] }, index, strings) {
  const data = rows.map((cells, row) => {
    const xml = cells.map((value, column) =>
      cellXml(value, `${String.fromCharCode(65 + column)}${row + 1}`, strings),
    );
    return `<row r="${row + 1}">${xml.join("")}</row>`;
  });
  const xml = `<worksheet ${NAMESPACES}>${before}<sheetData>${data.join("")}</sheetData>${after}</worksheet>`;
  return { type: "worksheet", path: `xl/worksheets/sheet${index + 1}.xml`, xml, parts };
}

function typed({ parts = [], ...part }) {
  const contentType = part.contentType ?? TYPES[part.type] ?? `${OFFICE_TYPE}.spreadsheetml.${part.type}+xml`;
  return { ...part, ...((part.xml || part.bytes) && { contentType }), parts: parts.map(typed) };
}

/** Sheets are `{ rows, before, after, parts }` by name; a part is `{ type, path, xml, parts }`, related as rId1 and so on. */
export function workbook(sheets, { after = "", parts = [], mainType = `${XLSX}.main+xml` } = {}) {
  const strings = [];
  const sheetParts = Object.values(sheets).map((sheet, index) =>
    sheetPart(Array.isArray(sheet) ? { rows: sheet } : sheet, index, strings),
  );
  const list = Object.keys(sheets).map(
    (name, index) =>
      `<sheet name="${escapeXmlAttribute(name)}" sheetId="${index + 1}"${sheets[name].isHidden ? ' state="hidden"' : ""} r:id="rId${parts.length + index + 1}"/>`,
  );
  const shared = {
    type: "sharedStrings",
    path: "xl/sharedStrings.xml",
    xml: `<sst ${NAMESPACES}>${strings.map((item) => `<si>${item}</si>`).join("")}</sst>`,
  };
  const main = {
    type: "officeDocument",
    path: "xl/workbook.xml",
    contentType: mainType,
    xml: `<workbook ${NAMESPACES}><sheets>${list.join("")}</sheets>${after}</workbook>`,
    parts: [...parts, ...sheetParts, shared],
  };
  return buildPackage([typed(main)]);
}

/** A sheet that is one table, from A1. */
export function tableSheet(name, rows, id = 1) {
  const ref = `A1:${String.fromCharCode(64 + rows[0].length)}${rows.length}`;
  const columns = rows[0].map(
    (header, index) => `<tableColumn id="${index + 1}" name="${escapeXmlAttribute(header.name ?? header)}"/>`,
  );
  const xml = `<table ${NAMESPACES} id="${id}" name="${name}" displayName="${name}" ref="${ref}"><tableColumns count="${columns.length}">${columns.join("")}</tableColumns></table>`;
  return {
    rows,
    after: '<tableParts count="1"><tablePart r:id="rId1"/></tableParts>',
    parts: [{ type: "table", path: `xl/tables/table${id}.xml`, xml }],
  };
}

const visibleText = (item) =>
  descendants(item, "t")
    .filter(({ parent }) => parent.local !== "rPh")
    .map(textOf)
    .join("");

/** Sheet names; each sheet's cells as text, numbers and `=formulas`; and any part's XML. */
export async function readWorkbook(bytes) {
  const zip = await openZip(bytes);
  const part = (path) => zip.read(path).toString();
  const strings = zip.has("xl/sharedStrings.xml")
    ? childElements(parseXml(part("xl/sharedStrings.xml"))).map(visibleText)
    : [];
  const contentOf = (cell) => {
    if (findChild(cell, "f")) return `=${textOf(findChild(cell, "f"))}`;
    if (cell.attributes.t === "s") return strings[Number(textOf(cell))];
    return cell.attributes.t === "inlineStr" ? visibleText(cell) : Number(textOf(cell));
  };
  const names = descendants(parseXml(part("xl/workbook.xml")), "sheet").map((sheet) =>
    attributeOf(sheet, "name"),
  );
  const sheets = names.map((_, index) => {
    const cells = descendants(parseXml(part(`xl/worksheets/sheet${index + 1}.xml`)), "c");
    return Object.fromEntries(cells.map((cell) => [cell.attributes.r, contentOf(cell)]));
  });
  return { names, sheets, part };
}

/** A sheet's drawing: a chart made by `chartPart`, and any further anchors. */
export function drawingPart(chart, { left = 3, top = 0, more = "" } = {}) {
  const corner = (name, column, row) =>
    `<xdr:${name}><xdr:col>${column}</xdr:col><xdr:colOff>0</xdr:colOff><xdr:row>${row}</xdr:row><xdr:rowOff>0</xdr:rowOff></xdr:${name}>`;
  const frame = `<xdr:graphicFrame><xdr:nvGraphicFramePr><xdr:cNvPr id="2" name="Chart 1"/><xdr:cNvGraphicFramePr/></xdr:nvGraphicFramePr><xdr:xfrm><a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xdr:xfrm>${CHART_GRAPHIC}</xdr:graphicFrame>`;
  const anchor = `<xdr:twoCellAnchor>${corner("from", left, top)}${corner("to", left + 4, top + 14)}${frame}<xdr:clientData/></xdr:twoCellAnchor>`;
  const xml = `<xdr:wsDr ${DRAWING_NAMESPACES}>${anchor}${more}</xdr:wsDr>`;
  return { id: "drawing", type: "drawing", path: "xl/drawings/drawing1.xml", xml, parts: [chart] };
}

export const notesPart = (notes) => ({
  type: "comments",
  path: "xl/comments1.xml",
  xml: `<comments ${NAMESPACES}><authors><author/></authors><commentList>${Object.entries(notes)
    .map(([ref, text]) => `<comment ref="${ref}" authorId="0"><text>${text}</text></comment>`)
    .join("")}</commentList></comments>`,
});

/** A rich string whose middle part is bold. */
export const withBold = (before, bold, after) =>
  [before, bold, after]
    .map(
      (text, index) =>
        text && `<r>${index === 1 ? "<rPr><b/></rPr>" : ""}<t xml:space="preserve">${text}</t></r>`,
    )
    .join("");
