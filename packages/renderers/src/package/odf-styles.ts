import { childElements, findChild, parseXml, type XmlElement } from "@isoglot/platform/xml";
import { openProperties, printProperties } from "../splice/office/edit-element.js";
import { editChild } from "./edit-child.js";
import { type PartEdits, rounded } from "./part-edits.js";

/** ODF 1.3 part 3, §16.2: the order of a style's properties. */
const ORDER = ["table-column", "table-row", "table-cell", "graphic", "paragraph", "text"].map(
  (kind) => `${kind}-properties`,
);

/** By kind of properties, the attributes to set or take away. */
export type StyleChange = Record<string, Record<string, string | undefined>>;

export const odfLength = (points: number) => `${rounded(points)}pt`;

export const odfSize = (points: number) => ({
  "fo:font-size": odfLength(points),
  "style:font-size-asian": odfLength(points),
  "style:font-size-complex": odfLength(points),
});

interface Derived {
  name: string;
  change: StyleChange;
  tabs?: string;
}

function written(markup: string, { name, change, tabs }: Derived): string {
  const style = openProperties(markup, "");
  style.attributes["style:name"] = name;
  for (const [kind, attributes] of Object.entries(change)) {
    editChild(style, ORDER, `${kind}-properties`, (properties) => {
      for (const [key, value] of Object.entries(attributes)) {
        if (value === undefined) delete properties.attributes[key];
        else properties.attributes[key] = value;
      }
      if (!tabs || kind !== "paragraph") return;
      const others = properties.children.filter(({ local }) => local !== "tab-stops");
      properties.children = [{ local: "tab-stops", attributes: {}, markup: tabs }, ...others];
    });
  }
  return printProperties(style);
}

/** In OpenDocument every size is a style's, and many elements share one. So each change makes a style of its own. */
export class OdfStyles {
  private readonly edits: PartEdits;
  private readonly path: string;
  private readonly list?: XmlElement;
  private readonly body?: XmlElement;
  private readonly automatic = new Map<string, XmlElement>();
  private readonly names = new Map<string, string>();
  private readonly copies = new Map<XmlElement, Derived[]>();
  private readonly added: string[] = [];
  private count = 0;

  constructor(edits: PartEdits, path: string) {
    this.edits = edits;
    this.path = path;
    const isContent = ({ parent }: XmlElement) =>
      parent?.local === "body" || parent?.local === "master-styles";
    const root = parseXml(edits.source(path), { consume: isContent });
    this.list = findChild(root, "automatic-styles");
    this.body = findChild(root, "body") ?? findChild(root, "master-styles");
    for (const style of this.list ? childElements(this.list, "style") : [])
      this.automatic.set(`${style.attributes["style:family"]} ${style.attributes["style:name"]}`, style);
  }

  private newName(): string {
    const name = `fitted${++this.count}`;
    // A file that was translated before has such names already.
    const isTaken = [...this.automatic.values()].some(({ attributes }) => attributes["style:name"] === name);
    return isTaken ? this.newName() : name;
  }

  /** The name of a style that is `base` but for the change. */
  derive(family: string, base: string | undefined, change: StyleChange, tabs?: string): string {
    const key = JSON.stringify([family, base, change, tabs]);
    const known = this.names.get(key);
    if (known) return known;
    const derived = { name: this.newName(), change, tabs };
    this.names.set(key, derived.name);
    const original = this.automatic.get(`${family} ${base}`);
    // An automatic style can be nobody's parent, so it is copied.
    if (original) this.copies.set(original, [...(this.copies.get(original) ?? []), derived]);
    else {
      const attributes = { "style:family": family, ...(base && { "style:parent-style-name": base }) };
      this.added.push(written(printProperties({ name: "style:style", attributes, children: [] }), derived));
    }
    return derived.name;
  }

  finish(): void {
    const { edits, path, list, body } = this;
    for (const [original, copies] of this.copies)
      edits.rewrite(
        path,
        original,
        (markup) => markup + copies.map((copy) => written(markup, copy)).join(""),
      );
    if (this.added.length === 0) return;
    const added = this.added.join("");
    const whole = `<office:automatic-styles>${added}</office:automatic-styles>`;
    if (list && list.contentEnd < list.end) edits.insert(path, list.contentEnd, added);
    else if (list) edits.rewrite(path, list, () => whole);
    else if (body) edits.insert(path, body.start, whole);
  }
}
