import { childElements, findChild, type XmlElement } from "@isoglot/platform/xml";
import { cssLength } from "../ooxml/css-length.js";

/** The attributes that name an element's styles, the nearest first, each with its family. */
const NAMING: [attribute: string, family: (element: XmlElement) => string][] = [
  ["text:style-name", ({ local }) => (local === "span" ? "text" : "paragraph")],
  ["draw:text-style-name", () => "paragraph"],
  ["presentation:style-name", () => "presentation"],
  ["draw:style-name", () => "graphic"],
  ["table:style-name", ({ local }) => local],
];
/** In points, where no style states a size. */
const USUAL_SIZE = 12;

export const lengthOf = (value: string | undefined, otherwise = 0) => cssLength(value) ?? otherwise;

/** The styles that one part can use, and what they give to its elements. */
export class StyleSheet {
  private readonly styles = new Map<string, XmlElement>();
  private readonly chains = new Map<string, XmlElement[]>();
  private readonly named?: XmlElement;

  /** `named` is the root of styles.xml. */
  constructor(root: XmlElement, named: XmlElement | undefined) {
    this.named = named;
    for (const list of [findChild(named, "styles"), findChild(root, "automatic-styles")]) {
      for (const style of list ? childElements(list) : []) {
        const { "style:family": family, "style:name": name = "" } = style.attributes;
        this.styles.set(`${family} ${name}`, style);
      }
    }
  }

  /** A style and those that it is based on. */
  chain(family: string, name: string | undefined): XmlElement[] {
    const key = `${family} ${name}`;
    const chain = this.chains.get(key) ?? [];
    if (this.chains.has(key)) return chain;
    for (let style = this.styles.get(key); style && !chain.includes(style); ) {
      chain.push(style);
      const parent: string | undefined = style.attributes["style:parent-style-name"];
      style = this.styles.get(`${family} ${parent}`);
    }
    this.chains.set(key, chain);
    return chain;
  }

  defaults(family: string): XmlElement[] {
    return [this.styles.get(`${family} `) ?? []].flat();
  }

  /** The styles of one element. A slide's outline has one for each `level` of its list. */
  of(element: XmlElement, level = 1): XmlElement[] {
    return NAMING.flatMap(([attribute, family]) => {
      const isCell = attribute === "table:style-name" && element.local === "table-cell";
      const name =
        element.attributes[attribute] ??
        (isCell ? element.parent?.attributes["table:default-cell-style-name"] : undefined);
      return (name ? this.chain(family(element), name) : []).flatMap((style) => {
        const own = style.attributes["style:name"] ?? "";
        return level > 1 && own.endsWith("-outline1")
          ? this.chain("presentation", own.slice(0, -1) + level)
          : style;
      });
    });
  }

  /** All that bear on the text in an element: its own, and those of what holds it, up to its shape or cell. */
  around(element: XmlElement): XmlElement[] {
    const styles: XmlElement[] = [];
    let level = 0;
    for (let each: XmlElement | undefined = element; each; each = each.parent) {
      if (each.local === "list") level++;
      else styles.push(...this.of(each, level));
      if (each.name.startsWith("draw:") && each.local !== "text-box")
        return [...styles, ...this.defaults("paragraph"), ...this.defaults("graphic")];
    }
    return [...styles, ...this.defaults("paragraph")];
  }

  /** The properties of the page that a master page gives, or of the first one. */
  page(master?: string): XmlElement["attributes"] {
    const lists = ["master-styles", "automatic-styles"].map((local) => findChild(this.named, local));
    const [masters = [], layouts = []] = lists.map((list) => (list ? childElements(list) : []));
    const pages = masters.filter(({ local }) => local === "master-page");
    const name = (pages.find(({ attributes }) => attributes["style:name"] === master) ?? pages[0])
      ?.attributes["style:page-layout-name"];
    const layout = layouts.find(
      ({ local, attributes }) => local === "page-layout" && attributes["style:name"] === name,
    );
    return findChild(layout, "page-layout-properties")?.attributes ?? {};
  }

  master(name: string | undefined): XmlElement | undefined {
    const list = findChild(this.named, "master-styles");
    return (
      list && childElements(list, "master-page").find(({ attributes }) => attributes["style:name"] === name)
    );
  }
}

/** The first value that some styles give to an attribute of their `kind` of properties. */
export function stated(styles: XmlElement[], kind: string, name: string): string | undefined {
  for (const style of styles) {
    const value = findChild(style, `${kind}-properties`)?.attributes[name];
    if (value !== undefined) return value;
  }
  return undefined;
}

/** A size can be a share of the one that it inherits. */
function sizeOf(styles: XmlElement[]): number {
  let share = 1;
  for (const style of styles) {
    const size = stated([style], "text", "fo:font-size");
    if (size?.endsWith("%")) share *= Number.parseFloat(size) / 100 || 1;
    else if (size) return lengthOf(size, USUAL_SIZE) * share;
  }
  return USUAL_SIZE * share;
}

export function runStyleOf(styles: XmlElement[]) {
  const text = (name: string) => stated(styles, "text", name);
  return {
    size: sizeOf(styles),
    family: text("style:font-name") ?? text("fo:font-family") ?? "Liberation Serif",
    bold: /bold|[6-9]00/.test(text("fo:font-weight") ?? ""),
    italic: text("fo:font-style") === "italic",
    caps: text("fo:text-transform") === "uppercase",
  };
}

export const alignmentOf = (styles: XmlElement[]): number =>
  ({ center: 0.5, end: 1, right: 1 })[stated(styles, "paragraph", "fo:text-align") ?? ""] ?? 0;

/** Between the side margins of a page. */
export function textWidthOf(page: XmlElement["attributes"], usual: number): number {
  const width =
    lengthOf(page["fo:page-width"]) - lengthOf(page["fo:margin-left"]) - lengthOf(page["fo:margin-right"]);
  return width > 0 ? width : usual;
}
