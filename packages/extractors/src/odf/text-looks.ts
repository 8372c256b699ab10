import { childElements, findChild, type XmlElement } from "@isoglot/platform/xml";
import { isFixedPitch } from "../typed/code.js";
import type { RunLook } from "../typed/look.js";

/** What a part's styles, and the document's named ones, say about its text. */
export class TextLooks {
  private readonly styles = new Map<string, XmlElement>();
  private readonly known = new Map<string, RunLook>();

  /** `named` is the root of styles.xml, whose automatic styles are its own. */
  constructor(root: XmlElement, named: XmlElement | undefined) {
    for (const list of [findChild(named, "styles"), findChild(root, "automatic-styles")])
      for (const style of list ? childElements(list, "style") : [])
        this.styles.set(`${style.attributes["style:family"]} ${style.attributes["style:name"]}`, style);
  }

  /** A style and those that it is based on. */
  private chain(family: string, name: string | undefined): XmlElement[] {
    const chain = new Set<XmlElement>();
    let style = this.styles.get(`${family} ${name}`);
    while (style && !chain.has(style)) {
      chain.add(style);
      style = this.styles.get(`${family} ${style.attributes["style:parent-style-name"]}`);
    }
    return [...chain];
  }

  /** Holds only what the style states, so that it can be laid over the look around it. */
  of(family: "text" | "paragraph", name: string | undefined): RunLook {
    const known = this.known.get(`${family} ${name}`);
    if (known) return known;
    const layers = this.chain(family, name).map(
      (style) => findChild(style, "text-properties")?.attributes ?? {},
    );
    const stated = (...names: string[]) =>
      layers.flatMap((layer) => names.map((key) => layer[key])).find(Boolean);
    const [display, font] = [stated("text:display"), stated("style:font-name", "fo:font-family")];
    const shift = stated("style:text-position")?.replace("super", "1").replace("sub", "-1") ?? "0";
    const height = Number.parseFloat(shift);
    const look: RunLook = {
      ...(display && { isHidden: display === "none" }),
      ...(font && { isFixedPitch: isFixedPitch(font) }),
      ...(height !== 0 && { position: height > 0 ? "raised" : "lowered" }),
    };
    this.known.set(`${family} ${name}`, look);
    return look;
  }

  /** Equal for paragraphs whose letters look alike, whatever their indents. */
  kindOf(paragraphStyle: string | undefined): string {
    const layers = this.chain("paragraph", paragraphStyle).map((style) =>
      findChild(style, "text-properties"),
    );
    const stated = (name: string) => layers.map((layer) => layer?.attributes[name]).find(Boolean);
    return ["fo:font-size", "fo:font-weight", "fo:font-style", "style:font-name", "text:display"]
      .map(stated)
      .join();
  }

  /** Whether an element is a hidden slide, shape or section. */
  hides({ name, attributes }: XmlElement): boolean {
    if (name !== "draw:page")
      return attributes["text:display"] === "none" || attributes["draw:display"] === "none";
    return this.chain("drawing-page", attributes["draw:style-name"]).some(
      (style) =>
        findChild(style, "drawing-page-properties")?.attributes["presentation:visibility"] === "hidden",
    );
  }
}
