import { attributeOf, childElements, descendants, findChild, type XmlElement } from "@isoglot/platform/xml";
import { isOn } from "../ooxml/drawing-text.js";
import type { LookOf } from "../ooxml/keep-runs.js";
import { type OfficePackage, type Part, parsePart } from "../ooxml/office-package.js";
import { firstChild } from "../ooxml/text-styles.js";
import { runLooks } from "./run-looks.js";

/** ECMA-376 §17.3.1.20: the outline level of body text. */
const BODY_LEVEL = "9";

export interface ParagraphTraits {
  isHeading: boolean;
  rightToLeft: boolean;
  /** The paragraph's own properties, then those of its styles; and the run properties of those styles. */
  layers: (XmlElement | undefined)[];
  runLayers: (XmlElement | undefined)[];
  lookOf: LookOf;
}

/** Gives the root of a part with styles, whose run properties must follow the target's script. */
function openStyles(part: Part): XmlElement {
  const root = parsePart(part);
  for (const { start, end, children, parent } of descendants(root, "rPr")) {
    if (children.length > 0 && parent?.local !== "rPrChange")
      part.slots.push({ kind: "style-script", start, end });
  }
  return root;
}

/** Gives a function from a paragraph's properties to what they and its styles say about it. */
export function readStyles(
  office: OfficePackage,
  main: string,
): (properties?: XmlElement) => ParagraphTraits {
  // Word 2010 keeps a second copy, which must agree with the first.
  const [root] = ["styles", "stylesWithEffects"]
    .flatMap((type) => office.related(main, type))
    .map((path) => openStyles(office.part(path)));
  const styles = root ? childElements(root, "style") : [];
  const byId = new Map(styles.map((style) => [attributeOf(style, "styleId"), style]));
  const normal = styles.find(
    (style) => attributeOf(style, "type") === "paragraph" && isOn(attributeOf(style, "default")),
  );
  const defaults = findChild(root, "docDefaults", "pPrDefault", "pPr");
  const named = (parent: XmlElement | undefined, local: string) =>
    byId.get(attributeOf(findChild(parent, local), "val") ?? "");

  const chainOf = (own: XmlElement | undefined) => {
    const chain = new Set(own && [own]);
    for (const style of chain) chain.add(named(style, "basedOn") ?? style);
    return [...chain];
  };
  const runProperties = (style: XmlElement | undefined) => findChild(style, "rPr");
  const stylesOf = (own: XmlElement | undefined) => {
    const chain = chainOf(own);
    const runLayers = [...chain, findChild(root, "docDefaults", "rPrDefault")].map(runProperties);
    return {
      layers: [...chain.map((style) => findChild(style, "pPr")), defaults],
      runLayers,
      lookOf: runLooks(runLayers, (run) => chainOf(named(run, "rStyle")).map(runProperties)),
      isHeading: /^(heading \d|title)$/i.test(attributeOf(findChild(own, "name"), "val") ?? ""),
    };
  };
  const known = new Map<XmlElement | undefined, ReturnType<typeof stylesOf>>();

  return (properties) => {
    const own = named(properties, "pStyle") ?? normal;
    const styled = known.get(own) ?? stylesOf(own);
    known.set(own, styled);
    const layers = [properties, ...styled.layers];
    const bidi = firstChild(layers, "bidi");
    const level = attributeOf(firstChild(layers, "outlineLvl"), "val") ?? BODY_LEVEL;
    return {
      isHeading: level !== BODY_LEVEL || styled.isHeading,
      rightToLeft: bidi !== undefined && isOn(attributeOf(bidi, "val") ?? "1"),
      layers,
      runLayers: styled.runLayers,
      lookOf: styled.lookOf,
    };
  };
}
