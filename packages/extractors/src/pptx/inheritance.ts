import { childElements, descendants, findChild, type XmlElement } from "@isoglot/platform/xml";
import { type OfficePackage, parsePart } from "../ooxml/office-package.js";
import { mayDescribe } from "../ooxml/plain-text.js";
import { readThemeFonts, type TextStyles, type ThemeFonts } from "../ooxml/text-styles.js";

/** A slide, a notes page, a layout or a master, with what it is based on. */
export interface Sheet {
  root: XmlElement;
  /** The shapes, and whatever can hold an alt text, in document order. */
  elements: XmlElement[];
  placeholders: XmlElement[];
  parent?: Sheet;
  fonts: ThemeFonts;
}

/** A master has these kinds of placeholder, and every other kind is based on its body. */
const MASTER_TYPES = ["title", "dt", "ftr", "hdr", "sldNum", "sldImg"];
const MASTER_STYLES: Record<string, string> = { title: "titleStyle", body: "bodyStyle" };

export const isShape = ({ local }: XmlElement) =>
  local === "sp" || local === "pic" || local === "graphicFrame" || local === "cxnSp";

export const placeholderOf = (shape: XmlElement) =>
  findChild(findChild(shape, "nvSpPr") ?? findChild(shape, "nvPicPr"), "nvPr", "ph");

export const identityOf = (shape: XmlElement) => findChild(childElements(shape)[0], "cNvPr")?.attributes;

/** A shape's name in quotes, as a warning gives it. */
export function nameOf(shape: XmlElement): string | undefined {
  const name = identityOf(shape)?.name;
  return name ? `"${name}"` : undefined;
}

/** Which of a master's placeholders a shape is based on. Nothing where it is not a placeholder. */
export function roleOf(shape: XmlElement): string | undefined {
  const placeholder = placeholderOf(shape);
  const type = placeholder?.attributes.type?.replace("ctrTitle", "title") ?? "";
  return placeholder && (MASTER_TYPES.includes(type) ? type : "body");
}

/** The types of the relationships that lead from each kind of sheet to its master. */
export const BASES = {
  slide: ["slideLayout", "slideMaster"],
  layout: ["slideMaster"],
  notes: ["notesMaster"],
  master: [],
};

/** Opens a sheet. Layouts and masters are kept in `templates`, and so parsed once for all of their slides. */
export function openSheet(
  office: OfficePackage,
  templates: Map<string, Sheet>,
  path: string,
  bases: string[],
): Sheet {
  const known = templates.get(path);
  if (known) return known;
  const [type, ...further] = bases;
  const [basePath] = type ? office.related(path, type) : [];
  const parent = basePath ? openSheet(office, templates, basePath, further) : undefined;
  if (basePath && parent) templates.set(basePath, parent);
  const root = parsePart(office.part(path));
  const elements = descendants(root).filter((element) => isShape(element) || mayDescribe(element));
  const placeholders = elements.filter((element) => element.local === "sp" && placeholderOf(element));
  return { root, elements, placeholders, parent, fonts: parent?.fonts ?? readThemeFonts(office, path) };
}

/** A shape, then the placeholders that it inherits from: its layout's by index, its master's by kind. */
export function lineageOf(shape: XmlElement, { parent }: Sheet): XmlElement[] {
  const placeholder = placeholderOf(shape);
  if (!placeholder || !parent) return [shape];
  const alike = parent.placeholders.filter((other) => roleOf(other) === roleOf(shape));
  const same = (name: string) =>
    alike.find((other) => placeholderOf(other)?.attributes[name] === placeholder.attributes[name]);
  const base = same("idx") ?? same("type") ?? alike[0];
  return base ? [shape, ...lineageOf(base, parent)] : lineageOf(shape, parent);
}

/** `defaults` is the presentation's own list of styles, which comes last. */
export function stylesOf(lineage: XmlElement[], sheet: Sheet, defaults: XmlElement | undefined): TextStyles {
  const master = (sheet.parent?.parent ?? sheet.parent ?? sheet).root;
  const role = lineage[0] && roleOf(lineage[0]);
  const masterStyle = role
    ? (findChild(master, "txStyles", MASTER_STYLES[role] ?? "otherStyle") ?? findChild(master, "notesStyle"))
    : undefined;
  const own = lineage.map((shape) => findChild(shape, "txBody", "lstStyle"));
  return { lists: [...own, masterStyle, defaults], fonts: sheet.fonts };
}
