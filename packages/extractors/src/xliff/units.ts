// The structure that XLIFF 1.2 and 2 share, for the extractor and for files that come back from a CAT tool.
import { IsoglotError, parseLanguageCode } from "@isoglot/model";
import { childElements, findChild, type XmlElement } from "@isoglot/platform/xml";

/** A source and its target: a `trans-unit` of XLIFF 1, or a `segment` or `ignorable` of XLIFF 2. */
export interface UnitPart {
  element: XmlElement;
  source?: XmlElement;
  target?: XmlElement;
  state: string;
  /** Its state says that the target is only a stand-in. */
  isStandIn: boolean;
}

export const isUnit = ({ local }: XmlElement) => local === "trans-unit" || local === "unit";

export function xliffRootOf(document: XmlElement): XmlElement {
  const root = findChild(document, "xliff");
  if (root) return root;
  throw new IsoglotError("wrong-format", "This is not an XLIFF file: its root is not <xliff>.");
}

/** The nearest value of an attribute, on an element or above it. */
export function inherited(element: XmlElement | undefined, ...names: string[]): string | undefined {
  if (!element) return undefined;
  return names.map((name) => element.attributes[name]).find(Boolean) ?? inherited(element.parent, ...names);
}

export function languagesOf(element: XmlElement): { from?: string; to?: string } {
  return {
    from: parseLanguageCode(inherited(element, "source-language", "srcLang") ?? ""),
    to: parseLanguageCode(inherited(element, "target-language", "trgLang") ?? ""),
  };
}

export function partsOf(unit: XmlElement): UnitPart[] {
  const isPart = ({ local }: XmlElement) => local === "segment" || local === "ignorable";
  return (unit.local === "unit" ? childElements(unit).filter(isPart) : [unit]).map((element) => {
    const target = findChild(element, "target");
    const state = target?.attributes.state ?? element.attributes.state ?? "";
    const isStandIn = ["new", "needs-translation", "initial"].includes(state);
    return { element, source: findChild(element, "source"), target, state, isStandIn };
  });
}
