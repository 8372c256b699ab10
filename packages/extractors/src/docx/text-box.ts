import type { FrameParagraph, RunStyle, TextFrame } from "@isoglot/model";
import { attributeOf, findChild, type XmlElement } from "@isoglot/platform/xml";
import { type DrawingParagraph, isOn } from "../ooxml/drawing-text.js";
import { placeBox, textArea } from "../ooxml/shape-geometry.js";
import { shapeFrame } from "../ooxml/text-frame.js";
import { firstChild, numberOf, styledTexts } from "../ooxml/text-styles.js";
import type { ParagraphTraits } from "./styles.js";

const TWIPS_PER_POINT = 20;
/** Single spacing, in Word's unit for lines, and its usual size in half points. */
const SINGLE_LINE = 240;
const DEFAULT_SIZE = 20;

type Layers = ParagraphTraits["layers"];

/** Each attribute of `ind`, `spacing` or `rFonts` is inherited by itself. */
const inherited = (layers: Layers, local: string, name: string) =>
  layers.map((layer) => attributeOf(findChild(layer, local), name)).find(Boolean);

function runStyle(layers: Layers): RunStyle {
  const isSet = (local: string) => {
    const flag = firstChild(layers, local);
    return flag !== undefined && isOn(attributeOf(flag, "val") ?? "1");
  };
  return {
    size: numberOf(inherited(layers, "sz", "val"), DEFAULT_SIZE) / 2,
    family: inherited(layers, "rFonts", "ascii") ?? "Calibri",
    bold: isSet("b"),
    italic: isSet("i"),
    caps: isSet("caps"),
  };
}

export function styleBoxParagraph(
  paragraph: DrawingParagraph,
  { layers, runLayers }: ParagraphTraits,
): FrameParagraph {
  const styleOf = (properties?: XmlElement) => runStyle([properties, ...runLayers]);
  const length = (local: string, name: string) =>
    numberOf(inherited(layers, local, name), 0) / TWIPS_PER_POINT;
  const rule = inherited(layers, "spacing", "lineRule") ?? "auto";
  const lines =
    rule === "auto" ? numberOf(inherited(layers, "spacing", "line"), SINGLE_LINE) / SINGLE_LINE : 1;
  return {
    ...styledTexts(paragraph, styleOf, findChild(layers[0], "rPr")),
    inheritedSize: styleOf().size,
    margins: length("ind", "left") + length("ind", "right"),
    firstIndent: length("ind", "firstLine"),
    lineHeight: rule === "exact" ? { lines: 0, points: length("spacing", "line") } : { lines, points: 0 },
    above: { lines: 0, points: length("spacing", "before") },
    below: { lines: 0, points: length("spacing", "after") },
  };
}

/** The frame of a `wps:wsp` that does not grow with its text. Word hides whatever does not fit it. */
export function textBoxFrame(
  place: string,
  shape: XmlElement,
  paragraphs: FrameParagraph[],
): TextFrame | undefined {
  const body = findChild(shape, "bodyPr");
  const box = placeBox(findChild(shape, "spPr", "xfrm"), shape.parent);
  if (!box || findChild(body, "spAutoFit") || !paragraphs.some(({ segment }) => segment)) return undefined;
  const area = textArea(box, findChild(shape, "spPr", "prstGeom"));
  return { ...shapeFrame(place, paragraphs, [body], area), name: "a text box", keepsSize: true };
}
