// The translated copy of a Word paragraph. The original keeps whatever a document may hold only once.
import type { TwinSlot } from "@isoglot/model";
import { attributeOf, childElements, parseXml, textOf, type XmlElement } from "@isoglot/platform/xml";
import {
  attributesOf,
  openProperties,
  printProperties,
  removeChild,
  setChild,
} from "../office/edit-element.js";
import { PARAGRAPH_ORDER } from "../office/write-direction.js";

const names = (list: string) => new Set(list.split(/\s+/));

const LEFT_OUT =
  names(`bookmarkStart bookmarkEnd commentRangeStart commentRangeEnd commentReference annotationRef
  footnoteReference endnoteReference footnoteRef endnoteRef drawing pict object AlternateContent del moveFrom
  moveFromRangeStart moveFromRangeEnd moveToRangeStart moveToRangeEnd permStart permEnd rPrChange pPrChange
  sdtPr sdtEndPr smartTagPr customXmlPr pageBreakBefore lastRenderedPageBreak numberingChange`);
const UNWRAPPED = names("ins moveTo sdt sdtContent smartTag customXml");
const FIELD_PARTS = names("fldChar instrText");
/** These show the same wherever they stand. A second SEQ would count twice, and a second XE be listed twice. */
const REPEATABLE_FIELD = /^\s*(PAGE|NUMPAGES|SECTIONPAGES|PAGEREF|REF|HYPERLINK|DATE|TIME|MERGEFIELD)\b/i;

const isBreak = (element: XmlElement) =>
  element.local === "br" && /page|column/.test(attributeOf(element, "type") ?? "");

function repeatsFields(elements: XmlElement[]): boolean {
  const codes: string[] = [];
  let depth = 0;
  for (const element of elements.filter(({ local }) => FIELD_PARTS.has(local))) {
    const type = attributeOf(element, "fldCharType");
    if (type === "begin") codes.push("");
    depth += Number(type === "begin") - Number(type === "end");
    if (depth < 0) return false;
    if (!type) codes.push((codes.pop() ?? "") + textOf(element));
  }
  return depth === 0 && codes.every((code) => REPEATABLE_FIELD.test(code));
}

/** The elements of a stretch of paragraphs, without those of its text boxes. */
function ownElements(parent: XmlElement): XmlElement[] {
  return childElements(parent).flatMap((child) =>
    LEFT_OUT.has(child.local) ? [] : [child, ...ownElements(child)],
  );
}

const lastTextOf = (elements: XmlElement[]) => elements.findLast(({ local }) => local === "t")?.start ?? 0;

/** What ends a page or a section moves from the original to the end of its translation. */
function endings(elements: XmlElement[]): XmlElement[] {
  const lastText = lastTextOf(elements);
  return elements.filter((each) => each.local === "sectPr" || (isBreak(each) && each.start > lastText));
}

function unnumbered(markup: string, w: string, { indent, isStyled }: NonNullable<TwinSlot["item"]>): string {
  const properties = openProperties(markup, `${w}pPr`);
  // The list numbered 0 is no list (ECMA-376 §17.9.18).
  if (isStyled) setChild(properties, PARAGRAPH_ORDER, "numPr");
  else removeChild(properties, "numPr");
  for (const child of properties.children)
    if (child.local === "numPr") child.markup = `<${w}numPr><${w}numId ${w}val="0"/></${w}numPr>`;
  const right = attributesOf(properties, "ind")?.[`${w}right`];
  const sides = { [`${w}left`]: String(indent), ...(right && { [`${w}right`]: right }) };
  setChild(properties, PARAGRAPH_ORDER, "ind", { ...sides, [`${w}firstLine`]: "0" });
  return printProperties(properties);
}

function copyOf(root: XmlElement, xml: string, { item }: TwinSlot): string {
  const elements = ownElements(root);
  const keepsFields = repeatsFields(elements);
  const kept = new Set(endings(elements));
  function write(element: XmlElement): string {
    const { local, start, contentStart, contentEnd, end } = element;
    if (kept.has(element)) return xml.slice(start, end);
    if (LEFT_OUT.has(local) || isBreak(element) || (FIELD_PARTS.has(local) && !keepsFields)) return "";
    const children = childElements(element);
    const isFlattened = local === "fldSimple" && !REPEATABLE_FIELD.test(attributeOf(element, "instr") ?? "");
    if (UNWRAPPED.has(local) || isFlattened) return children.map(write).join("");
    if (children.length === 0) return xml.slice(start, end);
    const content = children.map(write);
    const w = element.name.slice(0, -local.length);
    if (local === "p" && item && w) {
      const own = children[0]?.local === "pPr" ? content.shift() : "";
      content.unshift(unnumbered(own ?? "", w, item));
    }
    return xml.slice(start, contentStart) + content.join("") + xml.slice(contentEnd, end);
  }
  return childElements(root).map(write).join("");
}

function wordsOf(root: XmlElement): string {
  return ownElements(root)
    .flatMap((each) => (each.local === "t" ? textOf(each) : []))
    .join("");
}

export function joinWordTwins(source: string, translation: string, slot: TwinSlot): string {
  const [first, second] = [`<twin>${source}</twin>`, `<twin>${translation}</twin>`];
  const [original, translated] = [parseXml(first), parseXml(second)];
  if (wordsOf(original) === wordsOf(translated)) return source;
  let rest = first;
  const elements = ownElements(original);
  // A comment is known by the id of its last paragraph, so the ids go to the translation.
  const heads = elements.filter(({ local }) => local === "p");
  for (const element of [...endings(elements), ...heads].sort((a, b) => b.start - a.start)) {
    const isHead = element.local === "p";
    const end = isHead ? element.contentStart : element.end;
    const head = isHead
      ? rest.slice(element.start, end).replace(/\s[\w]+:(?:paraId|textId)="[^"]*"/g, "")
      : "";
    rest = rest.slice(0, element.start) + head + rest.slice(end);
  }
  return rest.slice("<twin>".length, -"</twin>".length) + copyOf(translated, second, slot);
}
