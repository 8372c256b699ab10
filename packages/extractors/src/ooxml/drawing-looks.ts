import { childElements, findChild, type XmlElement } from "@isoglot/platform/xml";
import { isFixedPitch } from "../typed/code.js";
import type { LookOf } from "./keep-runs.js";

/** A paragraph's properties, then those that it inherits. */
type Layers = (XmlElement | undefined)[];

const BULLETS = new Set(["buNone", "buChar", "buAutoNum", "buBlip"]);

export function drawingLooks(layers: Layers): LookOf {
  const inherited = layers.map((layer) => findChild(layer, "defRPr", "latin")).find(Boolean);
  return ({ properties }) => {
    const baseline = Number.parseFloat(properties?.attributes.baseline ?? "0");
    return {
      isFixedPitch: isFixedPitch((findChild(properties, "latin") ?? inherited)?.attributes.typeface),
      position: baseline > 0 ? "raised" : baseline < 0 ? "lowered" : undefined,
    };
  };
}

export function hasBullet(layers: Layers): boolean {
  const settings = layers.flatMap((layer) => (layer ? childElements(layer) : []));
  return (settings.find(({ local }) => BULLETS.has(local))?.local ?? "buNone") !== "buNone";
}
