import { escapeXmlText, IsoglotError } from "@isoglot/model";
import { childElements, findChild, parseXmlDocument, textOf, type XmlElement } from "@isoglot/platform/xml";
import { XML_DECLARATION } from "@isoglot/text/encoding";
import { readFormatString } from "../apple-strings/format-string.js";
import {
  type Catalog,
  type CatalogFormat,
  childKey,
  type Entry,
  rootEntry,
  syntaxError,
} from "../messages/catalog.js";
import { catalogExtractor } from "../messages/catalog-extractor.js";

/** These name the kind of rule and of number. */
const RULE_KEYS = ["NSStringFormatSpecTypeKey", "NSStringFormatValueTypeKey"];

function entriesOf(text: string, dictionary: XmlElement, parent: string): Entry[] {
  const elements = childElements(dictionary);
  return elements.flatMap((label, index): Entry[] => {
    if (index % 2) return [];
    const content = elements[index + 1];
    if (label.local !== "key" || !content || content.local === "key")
      throw syntaxError("stringsdict", text, label.start, "each <key> must be followed by its value");
    const name = textOf(label);
    const entry = {
      name,
      key: childKey(parent, name),
      start: label.start,
      end: content.end,
      nameEnd: label.contentEnd,
    };
    if (content.local === "dict") {
      const children = entriesOf(text, content, entry.key);
      return [
        {
          ...entry,
          children,
          plural: children.some(({ value }) => value === "NSStringPluralRuleType"),
          keepsZero: true,
        },
      ];
    }
    const value = textOf(content);
    if (content.local !== "string" || RULE_KEYS.includes(name) || value === "") return [{ ...entry, value }];
    const { text: tagged, tags } = readFormatString(value);
    // These tags are written as they are, into XML.
    const safe = tags.map((tag) => (typeof tag === "string" ? escapeXmlText(tag) : tag));
    const range = { start: content.contentStart, end: content.contentEnd };
    return [
      {
        ...entry,
        value,
        string: { ...range, style: { type: "xml" }, text: tagged, tags: safe, syntax: "printf" },
      },
    ];
  });
}

function readDictionary(text: string): Catalog {
  const top = findChild(parseXmlDocument(text), "plist", "dict");
  if (!top)
    throw new IsoglotError("wrong-format", "This is XML, but not a property list that holds a <dict>.");
  const whole = { name: "", key: "", start: top.start, end: top.end, children: entriesOf(text, top, "") };
  return { text, root: rootEntry(text, [whole]), reindents: true };
}

export const catalogFormat: CatalogFormat = { declaration: XML_DECLARATION, read: readDictionary };

export const extractor = catalogExtractor(catalogFormat);
