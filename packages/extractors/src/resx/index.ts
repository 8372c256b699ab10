import { childElements, findChild, parseXmlDocument, textOf, type XmlElement } from "@isoglot/platform/xml";
import { XML_DECLARATION } from "@isoglot/text/encoding";
import {
  type Catalog,
  type CatalogFormat,
  DESKTOP_MARKS,
  type Entry,
  rootEntry,
} from "../messages/catalog.js";
import { catalogExtractor } from "../messages/catalog-extractor.js";
import { commentsIn, contentOf, readContent } from "../messages/xml-values.js";

function entryOf(text: string, element: XmlElement): Entry {
  const { name = "", type, mimetype } = element.attributes;
  const { start, end, local } = element;
  const holder = findChild(element, "value");
  const entry: Entry = {
    name: `${local} ${name}`,
    key: name || local,
    start,
    end,
    value: contentOf(text, holder),
  };
  const comment = findChild(element, "comment");
  const note = comment && textOf(comment).trim();
  // A name that starts with ">>" holds the designer's own data.
  const isText =
    local === "data" && !mimetype && (!type || type.startsWith("System.String")) && !name.startsWith(">>");
  if (!isText) return { ...entry, sourceOnly: true };
  if (!holder || note?.includes("{Locked}")) return entry;
  const { cdata, ...content } = readContent(text, holder);
  const syntax = /\{\d+[,:}]/.test(content.text) ? "braces" : undefined;
  return {
    ...entry,
    comment: note,
    string: { ...content, style: { type: "xml", cdata }, syntax, accessMarks: DESKTOP_MARKS },
  };
}

function readResx(text: string): Catalog {
  const document = parseXmlDocument(text);
  const tops = childElements(document).map((top) => {
    const children = childElements(top).map((element) => entryOf(text, element));
    return { name: "", key: "", start: top.start, end: top.end, children };
  });
  return {
    text,
    root: rootEntry(text, tops),
    comments: commentsIn(document, ({ local }) => local === "value"),
  };
}

export const catalogFormat: CatalogFormat = { declaration: XML_DECLARATION, read: readResx };

export const extractor = catalogExtractor(catalogFormat);
