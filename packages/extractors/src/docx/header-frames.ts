// A frame of a header or footer can be placed anywhere on the page, where it lies on the text of the body.
import { attributeOf, childElements, descendants, findChild, type XmlElement } from "@isoglot/platform/xml";
import { parsePart } from "../ooxml/office-package.js";
import type { Reading } from "../ooxml/plain-text.js";
import { pictureHeight } from "./blocks.js";
import { fromTwips } from "./measured-paragraph.js";
import type { Placement } from "./placement.js";
import { readSection } from "./sections.js";

/** The framed pictures on a section's first page that text does not flow round. Watermarks are never frames. */
export function headerFrames({ office, part }: Reading, section: XmlElement): Placement[] {
  const type = findChild(section, "titlePg") ? "first" : "default";
  const parts = childElements(section).flatMap((reference) => {
    const isShown = reference.local.endsWith("Reference") && attributeOf(reference, "type") === type;
    const path = isShown && office.target(part.path, attributeOf(reference, "id"));
    return path && office.part(path).source.includes("framePr") ? office.part(path) : [];
  });
  return parts
    .flatMap((own) => descendants(parsePart(own), "p"))
    .flatMap((paragraph): Placement[] => {
      const stated = (name: string) => attributeOf(findChild(paragraph, "pPr", "framePr"), name);
      const length = pictureHeight(paragraph);
      if (stated("vAnchor") !== "page" || !/^(none|through)$/.test(stated("wrap") ?? "") || !length)
        return [];
      // Such a frame is as wide as its picture, and is taken to cross the whole text.
      const across = { origin: "margin", offset: 0, length: readSection(section).across.room } as const;
      return [{ across, down: { origin: "page", offset: fromTwips(stated("y")), length }, isPicture: true }];
    });
}
