import { buildPackage, OFFICE_TYPE, root, titlePart } from "./ooxml.js";

export const DOCX = `${OFFICE_TYPE}.wordprocessingml.document`;

const wrap = (name, content) => content && `<w:${name}>${content}</w:${name}>`;

export const run = (text, properties = "") =>
  `<w:r>${wrap("rPr", properties)}<w:t xml:space="preserve">${text}</w:t></w:r>`;

/** Content that is not markup becomes one plain run. */
export const paragraph = (content, properties = "") =>
  `<w:p>${wrap("pPr", properties)}${content.startsWith("<") ? content : run(content)}</w:p>`;

export const fieldMark = (type) => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;

export const fieldStart = (code) =>
  `${fieldMark("begin")}<w:r><w:instrText xml:space="preserve"> ${code} </w:instrText></w:r>${fieldMark("separate")}`;

export const field = (code, result) => fieldStart(code) + run(result) + fieldMark("end");

const ROOT_NAMES = { header: "hdr", footer: "ftr", fontTable: "fonts" };

/** A part beside the body, such as `footnotes` or `styles`. Its relationship's id is its type. */
export const wordPart = (type, content) => ({
  id: type,
  type,
  path: `word/${type}.xml`,
  contentType: `${OFFICE_TYPE}.wordprocessingml.${type}+xml`,
  xml: root(`w:${ROOT_NAMES[type] ?? type}`, content),
});

export function buildDocument(body, { parts = [], title, mainType = `${DOCX}.main+xml` } = {}) {
  const xml = root("w:document", `<w:body>${body}</w:body>`);
  const main = { type: "officeDocument", path: "word/document.xml", contentType: mainType, xml, parts };
  return buildPackage([main, ...(title ? [titlePart(title)] : [])]);
}
