import { parseLanguageCode } from "@isoglot/model";
import { attributeRange, childElements, parseXmlDocument, type XmlElement } from "@isoglot/platform/xml";
import { XML_DECLARATION } from "@isoglot/text/encoding";
import { type Catalog, type CatalogFormat, childKey, type Entry, rootEntry } from "../messages/catalog.js";
import { catalogExtractor } from "../messages/catalog-extractor.js";
import { commentsIn, contentOf, setAttribute } from "../messages/xml-values.js";
import { readString } from "./read-string.js";
import { markStoredValues } from "./stored-values.js";

function leafOf(text: string, element: XmlElement, name: string, key: string): Entry {
  const { start, end, attributes } = element;
  return {
    name,
    key,
    start,
    end,
    nameEnd: attributeRange(text, element, "quantity")?.end,
    value: contentOf(text, element),
    string: readString(text, element),
    comment: attributes.description ?? attributes.translation_description,
  };
}

function resourceOf(text: string, element: XmlElement): Entry {
  const { start, end, local, attributes } = element;
  const key = attributes.name ?? "";
  const name = [local, key, attributes.product].join(" ");
  const isText = ["string", "plurals", "string-array", "array"].includes(local);
  if (!isText || attributes.translatable === "false") {
    return { name, key, start, end, value: contentOf(text, element), sourceOnly: true };
  }
  if (local === "string") return leafOf(text, element, name, key);
  const children = childElements(element, "item").map((item, index) => {
    const own = item.attributes.quantity ?? String(index);
    return leafOf(text, item, own, childKey(key, own));
  });
  return { name, key, start, end, children, plural: local === "plurals", list: local !== "plurals" };
}

function readResources(text: string): Catalog {
  const document = parseXmlDocument(text);
  const [top = document] = childElements(document);
  const isTranslatable = top.attributes.translatable !== "false";
  const children = isTranslatable ? childElements(top).map((element) => resourceOf(text, element)) : [];
  markStoredValues(children);
  const label = top.attributes["tools:locale"];
  return {
    text,
    root: rootEntry(text, [{ name: "", key: "", start: top.start, end: top.end, children }]),
    comments: commentsIn(document, ({ local }) => local === "string" || local === "item"),
    language: label && parseLanguageCode(label),
    relabel: (target) => (label ? [setAttribute(text, top, "tools:locale", target)] : []),
    reindents: true,
  };
}

export const catalogFormat: CatalogFormat = { declaration: XML_DECLARATION, read: readResources };

export const extractor = catalogExtractor(catalogFormat);
