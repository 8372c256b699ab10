import {
  childElements,
  descendants,
  findChild,
  parseXmlDocument,
  textOf,
  type XmlElement,
} from "@isoglot/platform/xml";
import { type Catalog, type Entry, rootEntry } from "../messages/catalog.js";
import { commentsIn, contentOf, setAttribute } from "../messages/xml-values.js";
import { inherited, isUnit, languagesOf, partsOf, xliffRootOf } from "./units.js";

/** A source and its target: a `trans-unit` of XLIFF 1, or a `segment` of XLIFF 2. */
export interface Pair extends Pick<Entry, "key" | "comment" | "maxLength"> {
  element: XmlElement;
  source: XmlElement;
  target?: XmlElement;
  /** The target is missing, or its state says that it is only a stand-in. */
  isOpen: boolean;
  sourceLanguage?: string;
  targetLanguage?: string;
}

export interface XliffCatalog extends Catalog {
  pairs: Pair[];
}

const CONTAINERS = ["file", "body", "group"];

function pairsOf(text: string, unit: XmlElement, key: string): Pair[] {
  const notes = descendants(unit, "note").map((note) => textOf(note).trim());
  const width = unit.attributes["size-unit"] === "char" ? Number(unit.attributes.maxwidth) : 0;
  const { from: sourceLanguage, to: targetLanguage } = languagesOf(unit);
  return partsOf(unit).flatMap(({ element, target, isStandIn, source: whole }) => {
    const source = findChild(element, "seg-source") ?? whole;
    if (!source || element.local === "ignorable") return [];
    return {
      key,
      comment: notes.join(" "),
      maxLength: width,
      element,
      source,
      target,
      isOpen: contentOf(text, target) === "" || isStandIn,
      sourceLanguage,
      targetLanguage,
    };
  });
}

export function readXliff(text: string): XliffCatalog {
  const document = parseXmlDocument(text);
  const top = xliffRootOf(document);
  const pairs: Pair[] = [];

  function entryOf(element: XmlElement): Entry {
    const { start, end, local, attributes } = element;
    const id = attributes.resname ?? attributes.name ?? attributes.id ?? "";
    if (!isUnit(element)) {
      const members = childElements(element).filter(
        (child) => CONTAINERS.includes(child.local) || isUnit(child),
      );
      // The only file of a document is the same file, whatever each language calls it.
      const isOnlyFile = local === "file" && childElements(element.parent ?? element, "file").length === 1;
      const name = `${local} ${isOnlyFile ? "" : (attributes.original ?? id)}`;
      return { name, key: "", start, end, children: members.map(entryOf) };
    }
    const own = pairsOf(text, element, id);
    if (inherited(element, "translate") !== "no") pairs.push(...own);
    const value = own.some(({ isOpen }) => isOpen)
      ? ""
      : own.map(({ target }) => contentOf(text, target)).join(" ");
    return {
      name: id,
      key: id,
      start,
      end,
      value,
      source: own.map(({ source }) => contentOf(text, source)).join(" "),
    };
  }

  const root = rootEntry(text, [entryOf(top)]);
  const isSecondVersion = top.attributes.version?.startsWith("2") ?? false;
  const [labelled, label] = isSecondVersion
    ? [[top], "trgLang"]
    : [childElements(top, "file"), "target-language"];
  return {
    text,
    root,
    pairs,
    language: pairs[0]?.sourceLanguage,
    bilingual: true,
    filledIn: pairs[0]?.targetLanguage,
    comments: commentsIn(document, ({ local }) => ["source", "seg-source", "target"].includes(local)),
    relabel: (target) => labelled.map((element) => setAttribute(text, element, label, target)),
  };
}
