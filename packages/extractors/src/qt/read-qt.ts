import { IsoglotError, isSameLanguage, parseLanguageCode } from "@isoglot/model";
import { childElements, findChild, parseXmlDocument, textOf, type XmlElement } from "@isoglot/platform/xml";
import { type Catalog, childKey, type Entry, rootEntry, syntaxError } from "../messages/catalog.js";
import { setAttribute } from "../messages/xml-values.js";

export interface QtMessage {
  key: string;
  element: XmlElement;
  source: XmlElement;
  translation?: XmlElement;
  /** Tells equal sources apart. */
  meaning?: string;
  comment: string;
  /** It has words, finished or not. */
  isFilled: boolean;
}

export interface QtCatalog extends Catalog {
  /** Without those that the program no longer has. */
  messages: QtMessage[];
}

const textIn = (parent: XmlElement, name: string) => {
  const child = findChild(parent, name);
  return child && textOf(child);
};

export function readQt(text: string): QtCatalog {
  const top = findChild(parseXmlDocument(text), "TS");
  if (!top) throw new IsoglotError("wrong-format", "This is XML, but its root is not Qt's <TS>.");
  const messages: QtMessage[] = [];

  function messageEntry(element: XmlElement, context: string): Entry {
    const [source, translation] = [findChild(element, "source"), findChild(element, "translation")];
    if (!source) throw syntaxError("Qt translation file", text, element.start, "a <message> has no <source>");
    const meaning = textIn(element, "comment");
    const own = element.attributes.id ?? textOf(source);
    const key = childKey(context, own);
    const forms = translation ? childElements(translation, "numerusform") : [];
    const words = (forms.length > 0 ? forms : translation ? [translation] : []).map(textOf);
    const isFilled = words.some((form) => form.trim());
    const comment = [textIn(element, "extracomment"), textIn(element, "translatorcomment")]
      .filter(Boolean)
      .join(" ");
    const isGone = /^(vanished|obsolete)$/.test(translation?.attributes.type ?? "");
    if (!isGone) messages.push({ key, element, source, translation, meaning, comment, isFilled });
    const { start, end } = element;
    return {
      name: JSON.stringify([own, meaning]),
      key,
      start,
      end,
      source: textOf(source),
      value: isFilled ? words.join("\0") : "",
      sourceOnly: isGone,
    };
  }

  const contexts = childElements(top, "context").map((element): Entry => {
    const name = textIn(element, "name") ?? "";
    const children = childElements(element, "message").map((message) => messageEntry(message, name));
    return { name, key: name, start: element.start, end: element.end, children };
  });
  const { language = "", sourcelanguage = "" } = top.attributes;
  return {
    text,
    messages,
    root: rootEntry(text, [{ name: "", key: "", start: top.start, end: top.end, children: contexts }]),
    bilingual: true,
    language: parseLanguageCode(sourcelanguage),
    filledIn: parseLanguageCode(language),
    relabel: (target) => {
      const stated = parseLanguageCode(language);
      return stated && isSameLanguage(stated, target)
        ? []
        : [setAttribute(text, top, "language", target.replaceAll("-", "_"))];
    },
  };
}
