import { descendants, parseXml, textOf } from "@isoglot/platform/xml";
import { createZip, openZip } from "@isoglot/platform/zip";

const OOXML = "http://schemas.openxmlformats.org";
const MICROSOFT = "http://schemas.microsoft.com/office";
const RELATIONSHIP = `${OOXML}/officeDocument/2006/relationships`;
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\r\n';
export const OFFICE_TYPE = "application/vnd.openxmlformats-officedocument";

const URIS = {
  a: `${OOXML}/drawingml/2006/main`,
  c: `${OOXML}/drawingml/2006/chart`,
  dgm: `${OOXML}/drawingml/2006/diagram`,
  dsp: `${MICROSOFT}/drawing/2008/diagram`,
  m: `${OOXML}/officeDocument/2006/math`,
  mc: `${OOXML}/markup-compatibility/2006`,
  p: `${OOXML}/presentationml/2006/main`,
  r: RELATIONSHIP,
  v: "urn:schemas-microsoft-com:vml",
  w: `${OOXML}/wordprocessingml/2006/main`,
  wp: `${OOXML}/drawingml/2006/wordprocessingDrawing`,
  wps: `${MICROSOFT}/word/2010/wordprocessingShape`,
};

/** An element that declares the namespaces that are used in it. */
export function root(name, content, attributes = "") {
  const used = Object.entries(URIS).filter(([prefix]) =>
    new RegExp(`[< ]${prefix}:`).test(`<${name} ${attributes}${content}`),
  );
  const declarations = used.map(([prefix, uri]) => ` xmlns:${prefix}="${uri}"`).join("");
  return `<${name}${declarations}${attributes && ` ${attributes}`}>${content}</${name}>`;
}

function relationship({ id, type, path, url }, index) {
  const target = url ? `Target="${url}" TargetMode="External"` : `Target="/${path}"`;
  const uri = type.includes("/") ? type : `${RELATIONSHIP}/${type}`;
  return `<Relationship Id="${id ?? `rId${index + 1}`}" Type="${uri}" ${target}/>`;
}

/**
 * A package from a tree of parts: `{ type, path, contentType, xml or bytes, id, parts }`.
 * A part without content only points at one, and `url` makes an external link.
 */
export function buildPackage(parts) {
  const files = {};
  const types = [
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    '<Default Extension="xml" ContentType="application/xml"/>',
  ];
  function add({ path, contentType, xml, bytes, parts: children = [] }) {
    if (xml || bytes) files[path] = bytes ?? DECLARATION + xml;
    if (contentType) types.push(`<Override PartName="/${path}" ContentType="${contentType}"/>`);
    if (children.length === 0) return;
    const links = children.map(relationship).join("");
    files[path.replace(/[^/]*$/, "_rels/$&.rels")] =
      `${DECLARATION}<Relationships xmlns="${OOXML}/package/2006/relationships">${links}</Relationships>`;
    for (const child of children) add(child);
  }
  add({ path: "", parts });
  const list = `${DECLARATION}<Types xmlns="${OOXML}/package/2006/content-types">${types.join("")}</Types>`;
  return createZip({ "[Content_Types].xml": list, ...files });
}

export const titlePart = (title) => ({
  type: `${OOXML}/package/2006/relationships/metadata/core-properties`,
  path: "docProps/core.xml",
  contentType: "application/vnd.openxmlformats-package.core-properties+xml",
  xml: `<cp:coreProperties xmlns:cp="${OOXML}/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>${title}</dc:title></cp:coreProperties>`,
});

const points = (values) =>
  `<c:ptCount val="${values.length}"/>${values.map((value, index) => `<c:pt idx="${index}"><c:v>${value}</c:v></c:pt>`).join("")}`;

/** A bar chart of one series, whose cells are A1:B… of the sheet "Data" in `workbook`. */
export function chartPart(folder, { title, series, categories, values, workbook, size = 1000 }) {
  const last = categories.length + 1;
  const axis = (kind, id, side, other) =>
    `<c:${kind}><c:axId val="${id}"/><c:scaling/><c:delete val="0"/><c:axPos val="${side}"/><c:majorTickMark val="none"/><c:minorTickMark val="none"/><c:tickLblPos val="nextTo"/><c:crossAx val="${other}"/></c:${kind}>`;
  const content = [
    `<c:chart><c:title><c:tx><c:rich><a:bodyPr/><a:p><a:r><a:rPr sz="${size + 200}"/><a:t>${title}</a:t></a:r></a:p></c:rich></c:tx><c:overlay val="0"/></c:title>`,
    '<c:plotArea><c:barChart><c:barDir val="col"/><c:grouping val="clustered"/><c:varyColors val="0"/><c:ser><c:idx val="0"/><c:order val="0"/>',
    `<c:tx><c:strRef><c:f>Data!$B$1</c:f><c:strCache>${points([series])}</c:strCache></c:strRef></c:tx>`,
    '<c:spPr><a:solidFill><a:srgbClr val="1F6F78"/></a:solidFill></c:spPr>',
    `<c:cat><c:strRef><c:f>Data!$A$2:$A$${last}</c:f><c:strCache>${points(categories)}</c:strCache></c:strRef></c:cat>`,
    `<c:val><c:numRef><c:f>Data!$B$2:$B$${last}</c:f><c:numCache>${points(values)}</c:numCache></c:numRef></c:val>`,
    `</c:ser><c:axId val="1"/><c:axId val="2"/></c:barChart>${axis("catAx", 1, "b", 2)}${axis("valAx", 2, "l", 1)}</c:plotArea></c:chart>`,
    `<c:txPr><a:bodyPr/><a:p><a:pPr><a:defRPr sz="${size}"/></a:pPr></a:p></c:txPr>`,
    workbook ? '<c:externalData r:id="rId1"/>' : "",
  ];
  const embedded = {
    type: "package",
    path: `${folder}/embeddings/data.xlsx`,
    contentType: `${OFFICE_TYPE}.spreadsheetml.sheet`,
    bytes: workbook,
  };
  return {
    id: "chart",
    type: "chart",
    path: `${folder}/charts/chart1.xml`,
    contentType: `${OFFICE_TYPE}.drawingml.chart+xml`,
    xml: root("c:chartSpace", content.join("")),
    parts: workbook ? [embedded] : [],
  };
}

export const CHART_GRAPHIC = `<a:graphic><a:graphicData uri="${URIS.c}"><c:chart r:id="chart"/></a:graphicData></a:graphic>`;

/** SmartArt of one shape, 150 × 40 points, as data and as a drawing. */
export function smartArtParts(folder, label) {
  const text = (size) => `<a:bodyPr/><a:p><a:r><a:rPr${size}/><a:t>${label}</a:t></a:r></a:p>`;
  const frame = '<a:xfrm><a:off x="0" y="0"/><a:ext cx="1905000" cy="508000"/></a:xfrm>';
  const shape = `<dsp:sp><dsp:spPr>${frame}</dsp:spPr><dsp:txBody>${text(' sz="2000"')}</dsp:txBody></dsp:sp>`;
  const point = `<dgm:pt modelId="1"><dgm:t>${text("")}</dgm:t></dgm:pt>`;
  return [
    {
      type: "diagramData",
      path: `${folder}/diagrams/data1.xml`,
      xml: root("dgm:dataModel", `<dgm:ptLst>${point}</dgm:ptLst>`),
    },
    {
      type: `${MICROSOFT}/2007/relationships/diagramDrawing`,
      path: `${folder}/diagrams/drawing1.xml`,
      xml: root("dsp:drawing", `<dsp:spTree>${shape}</dsp:spTree>`),
    },
  ];
}

export async function partOf(bytes, path) {
  return (await openZip(bytes)).read(path).toString();
}

/** The text of each paragraph in a part's markup. */
export const paragraphsOf = (xml) =>
  descendants(parseXml(xml), "p").map((paragraph) => descendants(paragraph, "t").map(textOf).join(""));

/** The text of every XML part. It throws where one is malformed. */
export async function readPackage(bytes) {
  const zip = await openZip(bytes);
  const parts = zip.names.filter((name) => name.endsWith(".xml"));
  return parts.map((name) => textOf(parseXml(zip.read(name).toString()))).join("\n");
}
