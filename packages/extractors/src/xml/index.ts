import { parseXml } from "@isoglot/platform/xml";
import { XML_DECLARATION } from "@isoglot/text/encoding";
import { textExtractor } from "../text/text-extractor.js";
import { readXml } from "./read-xml.js";

export const extractor = textExtractor({
  declaration: XML_DECLARATION,
  read: (scope, { from, settings }) => readXml(scope, { from, comments: settings.comments }),
  parse: (text) => parseXml(text),
});
