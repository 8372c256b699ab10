import { attributeOf, type XmlElement } from "@isoglot/platform/xml";
import { isOn } from "../ooxml/drawing-text.js";
import type { LookOf } from "../ooxml/keep-runs.js";
import { firstChild } from "../ooxml/text-styles.js";
import { isFixedPitch } from "../typed/code.js";
import type { RunLook } from "../typed/look.js";

type Layers = (XmlElement | undefined)[];

const POSITIONS: Record<string, RunLook["position"]> = { superscript: "raised", subscript: "lowered" };

function readLook(layers: Layers): RunLook {
  const vanish = firstChild(layers, "vanish");
  const fonts = layers
    .map((layer) => firstChild([layer], "rFonts"))
    .find((each) => attributeOf(each, "ascii") ?? attributeOf(each, "asciiTheme"));
  return {
    isHidden: vanish !== undefined && isOn(attributeOf(vanish, "val") ?? "1"),
    isFixedPitch: !attributeOf(fonts, "asciiTheme") && isFixedPitch(attributeOf(fonts, "ascii")),
    position: POSITIONS[attributeOf(firstChild(layers, "vertAlign"), "val") ?? ""],
  };
}

/** The looks of the runs in paragraphs of one style. `styleLayers` gives what a run's character style adds. */
export function runLooks(runLayers: Layers, styleLayers: (properties?: XmlElement) => Layers): LookOf {
  const known = new Map<string, RunLook>();
  return ({ key, properties }) => {
    const look = known.get(key) ?? readLook([properties, ...styleLayers(properties), ...runLayers]);
    known.set(key, look);
    return look;
  };
}
