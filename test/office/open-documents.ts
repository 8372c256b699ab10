import { createZip } from "@isoglot/platform/zip";

export const ODF = "application/vnd.oasis.opendocument";
const OASIS = "urn:oasis:names:tc:opendocument:xmlns";
const NAMESPACES = [
  ...["office", "style", "text", "table", "presentation"].map(
    (name) => `xmlns:${name}="${OASIS}:${name}:1.0"`,
  ),
  `xmlns:draw="${OASIS}:drawing:1.0" xmlns:fo="${OASIS}:xsl-fo-compatible:1.0" xmlns:svg="${OASIS}:svg-compatible:1.0"`,
  `xmlns:of="${OASIS}:of:1.2" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:dc="http://purl.org/dc/elements/1.1/"`,
].join(" ");

const textStyle = (name, properties) =>
  `<style:style style:name="${name}" style:family="text"><style:text-properties ${properties}/></style:style>`;

const AUTOMATIC_STYLES = [
  textStyle("Bold", 'fo:font-weight="bold"'),
  textStyle("BoldToo", 'fo:font-weight="bold" fo:language="en"'),
  textStyle("Italic", 'fo:font-style="italic"'),
  textStyle("Proofed", 'fo:language="en"'),
].join("");

const DEFAULT_STYLE =
  '<style:default-style style:family="paragraph"><style:paragraph-properties style:writing-mode="lr-tb"/>' +
  '<style:text-properties fo:language="en" fo:country="GB" style:language-complex="hi" style:country-complex="IN"/></style:default-style>';

export const span = (style, content) => `<text:span text:style-name="${style}">${content}</text:span>`;
export const paragraph = (content) => `<text:p>${content}</text:p>`;

export const slide = (...paragraphs) =>
  `<draw:page draw:master-page-name="Default"><draw:frame svg:x="2cm" svg:y="2cm" svg:width="20cm" svg:height="8cm"><draw:text-box>${paragraphs.map(paragraph).join("")}</draw:text-box></draw:frame></draw:page>`;

function cell(value) {
  if (typeof value === "number")
    return `<table:table-cell office:value-type="float" office:value="${value}"/>`;
  const formula = value.formula ? ` table:formula='of:${value.formula}'` : "";
  const shown = paragraph(value.shows ?? value);
  return `<table:table-cell${formula} office:value-type="string">${shown}</table:table-cell>`;
}

/** A cell is a number, a paragraph's content, or `{ formula, shows }`. */
export const table = (name, rows) =>
  `<table:table table:name="${name}"><table:table-column/>${rows.map((row) => `<table:table-row>${row.map(cell).join("")}</table:table-row>`).join("")}</table:table>`;

/** `kind` is "text", "presentation" or "spreadsheet". */
export function openDocument(kind, body, { masterPage = "", manifest = "", styles = "" } = {}) {
  const part = (name, content) =>
    `<?xml version="1.0" encoding="UTF-8"?>\n<office:${name} ${NAMESPACES} office:version="1.3">${content}</office:${name}>`;
  const entry = (path, type) =>
    `<manifest:file-entry manifest:full-path="${path}" manifest:media-type="${type}"/>`;
  const entries =
    entry("/", `${ODF}.${kind}`) + entry("content.xml", "text/xml") + entry("styles.xml", "text/xml");
  return createZip({
    mimetype: `${ODF}.${kind}`,
    "META-INF/manifest.xml": `<manifest:manifest xmlns:manifest="${OASIS}:manifest:1.0" manifest:version="1.3">${entries}${manifest}</manifest:manifest>`,
    "content.xml": part(
      "document-content",
      `<office:automatic-styles>${AUTOMATIC_STYLES}${styles}</office:automatic-styles><office:body><office:${kind}>${body}</office:${kind}></office:body>`,
    ),
    "styles.xml": part(
      "document-styles",
      `<office:styles>${DEFAULT_STYLE}</office:styles><office:master-styles><style:master-page style:name="Default">${masterPage}</style:master-page></office:master-styles>`,
    ),
  });
}
