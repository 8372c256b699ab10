import { attributeOf, childElements, descendants, findChild, type XmlElement } from "@isoglot/platform/xml";
import { type AtomItem, type EdgeItem, type RunItem, rangeOf } from "../ooxml/run-items.js";
import { isBound } from "./bound-controls.js";
import { FIELD_ORDER, type Fields, fieldItems } from "./fields.js";
import { formatOfRun, readRunChild } from "./run-content.js";

/** Elements whose runs are part of the sentence around them. */
const CONTAINERS = new Set([
  "hyperlink",
  "ins",
  "moveTo",
  "smartTag",
  "customXml",
  "fldSimple",
  "sdt",
  "dir",
  "bdo",
]);
const CONTAINER_PROPERTIES = new Set(["pPr", "smartTagPr", "customXmlPr", "fldData"]);
const RANGE_MARKER = /^(\w+?)(Start|End)$/;

/** The elements that a paragraph or a container holds, without its own properties. */
export function contentOf(element: XmlElement): XmlElement[] {
  return childElements(element).filter(({ local }) => !CONTAINER_PROPERTIES.has(local));
}

function addRun(items: RunItem[], run: XmlElement, fields: Fields): void {
  const format = formatOfRun(run);
  for (const child of childElements(run)) {
    if (child.local === "rPr") continue;
    const item = readRunChild(child, run, format);
    const isFieldPart = child.local === "fldChar" || child.local === "instrText";
    if (isFieldPart && item.kind === "atom") fields.add(items, child, item);
    else items.push(item);
  }
}

function atomOf(element: XmlElement): AtomItem {
  const pieces = [rangeOf(element)];
  const marker = RANGE_MARKER.exec(element.local)?.[1];
  if (marker) return { kind: "atom", role: "marker", pieces, order: marker + attributeOf(element, "id") };
  if (element.local.startsWith("oMath")) return { kind: "atom", role: "word", pieces, meaning: "equation" };
  if (element.local !== "del" && element.local !== "moveFrom")
    return { kind: "atom", role: "word", pieces, meaning: "inserted value", holdsText: true };
  const order = descendants(element, "fldChar").length > 0 ? FIELD_ORDER : undefined;
  return { kind: "atom", role: "anchor", pieces, order };
}

function addContainer(items: RunItem[], element: XmlElement, fields: Fields): void {
  const content = contentOf(
    element.local === "sdt" ? (findChild(element, "sdtContent") ?? element) : element,
  );
  const [first, last] = [content[0], content.at(-1)];
  if (!first || !last) {
    items.push(atomOf(element));
    return;
  }
  const open: EdgeItem = { kind: "open", pieces: [[element.start, first.start]] };
  const close: EdgeItem = { kind: "close", pieces: [[last.end, element.end]] };
  if (element.local === "fldSimple") {
    items.push(...fieldItems(attributeOf(element, "instr") ?? "", [open], itemsOf(content, fields), [close]));
    return;
  }
  items.push(open);
  itemsOf(content, fields, items).push(close);
}

/** Flattens a paragraph's content. The spelling checker's marks are dropped, as they go with the old words. */
export function itemsOf(content: XmlElement[], fields: Fields, items: RunItem[] = []): RunItem[] {
  for (const element of content) {
    if (element.local === "r") addRun(items, element, fields);
    else if (CONTAINERS.has(element.local) && !isBound(element)) addContainer(items, element, fields);
    else if (element.local !== "proofErr") items.push(atomOf(element));
  }
  return items;
}
