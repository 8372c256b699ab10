import { type FrameParagraph, hasGap, type RunStyle, type TabStop } from "@isoglot/model";
import { attributeOf, childElements, descendants, findChild, type XmlElement } from "@isoglot/platform/xml";
import { type DrawingParagraph, isOn } from "../ooxml/drawing-text.js";
import { shownText } from "../ooxml/run-items.js";
import { firstChild, numberOf, styledTexts, type ThemeFonts } from "../ooxml/text-styles.js";
import type { ParagraphTraits } from "./styles.js";

const TWIPS_PER_POINT = 20;
/** In points, for an item whose indent is its list's. */
const LIST_INDENT = 36;
const ALIGNMENTS: Record<string, number> = { center: 0.5, right: 1, end: 1, decimal: 1 };
/** Single spacing, in Word's unit for lines, and its usual size in half points. */
const SINGLE_LINE = 240;
const DEFAULT_SIZE = 20;

export const fromTwips = (value: string | undefined, otherwise = 0) =>
  value?.endsWith("pt")
    ? numberOf(value, otherwise)
    : numberOf(value, otherwise * TWIPS_PER_POINT) / TWIPS_PER_POINT;

/** What all the paragraphs of a document share. */
export interface WordDefaults {
  fonts: ThemeFonts;
  /** In points. */
  tabInterval: number;
}

type Layers = ParagraphTraits["layers"];

/** Each attribute of `ind`, `spacing` or `rFonts` is inherited by itself. */
export const inherited = (layers: Layers, local: string, name: string) =>
  layers.map((layer) => attributeOf(findChild(layer, local), name)).find(Boolean);

function familyOf(layers: Layers, { major, minor }: ThemeFonts): string {
  for (const fonts of layers.map((layer) => findChild(layer, "rFonts"))) {
    const [themed, named] = [attributeOf(fonts, "asciiTheme"), attributeOf(fonts, "ascii")];
    if (themed) return themed.startsWith("major") ? major : minor;
    if (named) return named;
  }
  return "Times New Roman";
}

/** Stops add up from style to paragraph, and one can clear another (ECMA-376 §17.3.1.38). */
function stopsOf(layers: Layers): TabStop[] {
  const stops = new Map<number, TabStop>();
  for (const list of layers.map((layer) => findChild(layer, "tabs")).reverse()) {
    for (const tab of list ? childElements(list) : []) {
      const [position, kind = "left", leader] = [
        fromTwips(attributeOf(tab, "pos")),
        attributeOf(tab, "val"),
        attributeOf(tab, "leader"),
      ];
      if (kind === "clear" || kind === "bar") stops.delete(position);
      else
        stops.set(position, {
          position,
          align: ALIGNMENTS[kind] ?? 0,
          kind,
          ...(leader && leader !== "none" && { leader }),
        });
    }
  }
  return [...stops.values()].sort((a, b) => a.position - b.position);
}

const isListItem = (layers: Layers) =>
  Number(attributeOf(firstChild(layers, "numPr", "numId"), "val") ?? 0) > 0;

/** Whether its tabs can make columns: they do not in centred text, and a list's label moves them unseen. */
export function hasColumns({ element, items }: DrawingParagraph, { layers }: ParagraphTraits): boolean {
  if (!items.some((item) => item.kind === "atom" && item.text?.includes("\t"))) return false;
  const isAligned = /center|right|end/.test(inherited(layers, "jc", "val") ?? "");
  return !isAligned && !isListItem(layers) && descendants(element, "ptab").length === 0;
}

/** Whether its rows of spaces may make columns. */
export const hasGaps = ({ items, segment }: DrawingParagraph) => Boolean(segment) && hasGap(shownText(items));

function runStyle(layers: Layers, fonts: ThemeFonts): RunStyle {
  const isSet = (local: string) => {
    const flag = firstChild(layers, local);
    return flag !== undefined && isOn(attributeOf(flag, "val") ?? "1");
  };
  return {
    size: numberOf(inherited(layers, "sz", "val"), DEFAULT_SIZE) / 2,
    family: familyOf(layers, fonts),
    bold: isSet("b"),
    italic: isSet("i"),
    caps: isSet("caps"),
  };
}

export function measuredParagraph(
  paragraph: DrawingParagraph,
  traits: ParagraphTraits,
  { fonts, tabInterval }: WordDefaults,
): FrameParagraph {
  const { layers, runLayers, rightToLeft } = traits;
  const styleOf = (properties?: XmlElement) => runStyle([properties, ...runLayers], fonts);
  const length = (local: string, name: string) => fromTwips(inherited(layers, local, name));
  const isItem = isListItem(layers);
  const startMargin = length("ind", "left") || length("ind", "start") || (isItem ? LIST_INDENT : 0);
  const fromStart = ALIGNMENTS[inherited(layers, "jc", "val") ?? ""] ?? 0;
  const align = rightToLeft ? 1 - fromStart : fromStart;
  const rule = inherited(layers, "spacing", "lineRule") ?? "auto";
  const lines =
    rule === "auto" ? numberOf(inherited(layers, "spacing", "line"), SINGLE_LINE) / SINGLE_LINE : 1;
  return {
    inheritedSize: styleOf().size,
    ...styledTexts(paragraph, styleOf, findChild(layers[0], "rPr")),
    margins: startMargin + (length("ind", "right") || length("ind", "end")),
    startMargin,
    ...(align > 0 && { align }),
    ...(rightToLeft && { rightToLeft }),
    // In a list the room of a hanging indent is taken by the label.
    firstIndent: isItem ? 0 : -length("ind", "hanging") || length("ind", "firstLine"),
    ...(hasColumns(paragraph, traits) && { tabs: { stops: stopsOf(layers), interval: tabInterval } }),
    lineHeight: rule === "exact" ? { lines: 0, points: length("spacing", "line") } : { lines, points: 0 },
    above: { lines: 0, points: length("spacing", "before") },
    below: { lines: 0, points: length("spacing", "after") },
  };
}
