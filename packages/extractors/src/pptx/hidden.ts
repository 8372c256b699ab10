import { attributeOf, descendants, type XmlElement } from "@isoglot/platform/xml";
import { isOn } from "../ooxml/drawing-text.js";
import type { Reading } from "../ooxml/plain-text.js";
import { identityOf } from "./inheritance.js";

export const isHiddenSlide = (root: XmlElement) => !isOn(root.attributes.show ?? "1");

/** Whether an element lies in a shape or a group that is switched off in the selection pane. */
export function isInHiddenShape(element: XmlElement | undefined): boolean {
  return element !== undefined && (isOn(identityOf(element)?.hidden) || isInHiddenShape(element.parent));
}

/** A chart's words lie in a part of their own, which is not read once it has been claimed. */
export function passOverCharts({ office, part }: Reading, shape: XmlElement): void {
  for (const chart of descendants(shape, "chart")) {
    const path = office.target(part.path, attributeOf(chart, "id"));
    if (path) office.claim(path);
  }
}
