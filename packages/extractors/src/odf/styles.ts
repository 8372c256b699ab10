import type { OdfLocaleSlot } from "@isoglot/model";
import {
  attributeRange,
  childElements,
  descendants,
  findChild,
  type XmlElement,
} from "@isoglot/platform/xml";
import type { OdfPart } from "./part.js";

/** Editing sessions and proofing languages split a sentence into spans that look alike. */
const INVISIBLE = /rsid$|:(language|country|script|rfc-language-tag)(-asian|-complex)?$/;

/** By name, what each automatic text style looks like. One that changes nothing looks like "". */
export function readLooks({ root }: OdfPart): Map<string, string> {
  const styles = childElements(findChild(root, "automatic-styles") ?? root, "style");
  const lookOf = (style: XmlElement) => {
    const properties = Object.entries(findChild(style, "text-properties")?.attributes ?? {});
    const visible = properties.filter(([name]) => !INVISIBLE.test(name)).sort();
    return (style.attributes["style:parent-style-name"] ?? "") + visible.join();
  };
  const textStyles = styles.filter(({ attributes }) => attributes["style:family"] === "text");
  return new Map(textStyles.map((style) => [style.attributes["style:name"] ?? "", lookOf(style)]));
}

/** The language of the document's default style. */
export function defaultLanguage({ root }: OdfPart): string | undefined {
  const defaults = childElements(findChild(root, "styles") ?? root, "default-style");
  return defaults
    .map((style) => findChild(style, "text-properties")?.attributes["fo:language"])
    .find(Boolean);
}

function addLocaleSlot(
  part: OdfPart,
  element: XmlElement,
  name: string,
  what: Pick<OdfLocaleSlot, "value" | "script">,
) {
  const range = attributeRange(part.source, element, name);
  if (range) part.slots.push({ kind: "odf-locale", ...what, ...range });
}

function addLanguageSlots(part: OdfPart, properties: XmlElement, languages: (string | undefined)[]): void {
  const western = properties.attributes["fo:language"];
  for (const value of ["language", "country"] as const) {
    if (western && western !== "zxx" && languages.includes(western)) {
      addLocaleSlot(part, properties, `fo:${value}`, { value, script: "western" });
    }
    for (const script of ["asian", "complex"] as const) {
      addLocaleSlot(part, properties, `style:${value}-${script}`, { value, script });
    }
  }
}

/** LibreOffice takes "start" for the left in either direction, so the other side is named outright. */
const MIRRORED = new Map([
  ["start", "right"],
  ["left", "right"],
  ["end", "left"],
  ["right", "left"],
]);

function addMirrorSlot(part: OdfPart, properties: XmlElement): void {
  const text = MIRRORED.get(properties.attributes["fo:text-align"] ?? "");
  const range = attributeRange(part.source, properties, "fo:text-align");
  if (text && range) part.slots.push({ kind: "odf-mirror", text, ...range });
  const isDefault = properties.parent?.local === "default-style";
  if (range || !isDefault || properties.attributes["style:writing-mode"]?.startsWith("rl")) return;
  const start = properties.start + 1 + properties.name.length;
  part.slots.push({ kind: "odf-mirror", text: ' fo:text-align="right"', start, end: start });
}

/** Spell checking and hyphenation follow the translation, and so does the direction of pages and paragraphs. */
export function addLocaleSlots(part: OdfPart, languages: (string | undefined)[]): void {
  const styles = childElements(part.root).filter(({ local }) => local.endsWith("styles"));
  for (const element of styles.flatMap((each) => descendants(each))) {
    if (element.local === "text-properties") addLanguageSlots(part, element, languages);
    if (element.local === "paragraph-properties") addMirrorSlot(part, element);
    const mode = element.attributes["style:writing-mode"];
    const hasDirection =
      element.local === "paragraph-properties" || element.local === "page-layout-properties";
    if (hasDirection && /^(lr|rl)(-tb)?$/.test(mode ?? "")) {
      addLocaleSlot(part, element, "style:writing-mode", { value: "writing-mode" });
    }
  }
  const stated = findChild(part.root, "meta", "language");
  if (stated?.children.length) {
    part.slots.push({
      kind: "language",
      template: "{tag}",
      start: stated.contentStart,
      end: stated.contentEnd,
    });
  }
}
