import { escapeXmlText } from "@isoglot/model";
import { attributeOf, childElements, findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import { type OfficePackage, type Part, parsePart } from "../ooxml/office-package.js";
import { corePropertiesPath } from "../ooxml/plain-text.js";

/** The fixed store ids of the core and the extended properties. */
const CORE_STORE = "{6C3C8BC8-F283-45AE-878A-BAB7291924A1}";
const EXTENDED_STORE = "{6668398D-A668-4E3E-A5EB-62B293D839F1}";

/** These store a date or a list's value, and not the words that they show. */
const VALUE_CONTROLS = ["date", "dropDownList", "comboBox", "checkbox", "picture", "repeatingSection"];

/** One paragraph's worth of a bound control. `tags` is the text that each of the segment's tags shows. */
export interface BoundLine {
  control: XmlElement;
  shown: string;
  segment: string;
  tags: string[];
  place: string;
}

const bindingOf = (control: XmlElement) => findChild(control, "sdtPr", "dataBinding");

/** Word fills such a content control from its data on opening, so the data must be translated with it. */
export function isBound(element: XmlElement): boolean {
  if (element.local !== "sdt" || !bindingOf(element)) return false;
  return !["showingPlcHdr", ...VALUE_CONTROLS].some((local) => findChild(element, "sdtPr", local));
}

function storesOf(office: OfficePackage): Map<string, string | undefined> {
  const stores = new Map([
    [CORE_STORE, corePropertiesPath(office)],
    [EXTENDED_STORE, office.related("", "extended-properties", "extendedProperties")[0]],
  ]);
  for (const path of office.related(office.mainPath(), "customXml")) {
    const [properties] = office.related(path, "customXmlProps");
    const id = properties && attributeOf(parsePart(office.part(properties)), "itemID");
    if (id) stores.set(id.toUpperCase(), path);
  }
  return stores;
}

/** Word writes these paths as plain steps with positions: `/ns0:a[1]/ns0:b[2]`. */
function follow(root: XmlElement, path: string): XmlElement | undefined {
  let element = root.parent;
  for (const step of path.split("/").filter(Boolean)) {
    const [, local = "", position = "1"] = /^(?:[^:]+:)?([^[]+)(?:\[(\d+)\])?$/.exec(step) ?? [];
    element = element && childElements(element, local)[Number(position) - 1];
  }
  return element;
}

function addLine(part: Part, node: XmlElement, { shown, segment, tags }: BoundLine): boolean {
  const written = escapeXmlText(shown);
  const content = part.source.slice(node.contentStart, node.contentEnd);
  const isWhole = textOf(node).trim() === shown;
  const offset = isWhole ? 0 : content.indexOf(written);
  if (offset < 0 || childElements(node).length > 0) return false;
  const start = node.contentStart + offset;
  const end = isWhole ? node.contentEnd : start + written.length;
  if (!part.slots.some((slot) => slot.start === start)) {
    part.slots.push({
      kind: "inline",
      escape: "xml-text",
      segment,
      tags: tags.map(escapeXmlText),
      start,
      end,
    });
  }
  return true;
}

/** Gives each control's data the control's translation. Returns the lines whose data could not be found. */
export function followBindings(office: OfficePackage, lines: BoundLine[]): BoundLine[] {
  if (lines.length === 0) return [];
  const stores = storesOf(office);
  const roots = new Map<Part, XmlElement>();
  return lines.filter((line) => {
    const binding = bindingOf(line.control);
    const path = stores.get(attributeOf(binding, "storeItemID")?.toUpperCase() ?? "");
    // With no store, Word has nothing to fill the control from.
    if (!path) return false;
    const part = office.part(path);
    const root = roots.get(part) ?? parsePart(part);
    roots.set(part, root);
    const node = follow(root, attributeOf(binding, "xpath") ?? "");
    return !node || !addLine(part, node, line);
  });
}
