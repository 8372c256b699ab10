import { childElements, findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import type { PictureUse } from "../inner-pictures/hand-back.js";

const POINTS_PER_UNIT: Record<string, number> = { cm: 28.35, mm: 2.835, in: 72, pt: 1, pc: 12, px: 0.75 };

function pointsOf(length = ""): number {
  return Number.parseFloat(length) * (POINTS_PER_UNIT[length.slice(-2)] ?? 0);
}

/** The picture that a `draw:image` shows. A frame shows its first child, and holds the others as stand-ins. */
export function pictureOf(image: XmlElement, place: string, partPath: string): PictureUse[] {
  const frame = image.parent;
  if (!frame || childElements(frame)[0] !== image) return [];
  const folder = partPath.slice(0, partPath.lastIndexOf("/") + 1);
  const path = folder + (image.attributes["xlink:href"] ?? "").replace(/^\.\//, "");
  const [width, height] = [pointsOf(frame.attributes["svg:width"]), pointsOf(frame.attributes["svg:height"])];
  const texts = ["title", "desc"].map((local) => findChild(frame, local)).map((each) => each && textOf(each));
  const label = [frame.attributes["draw:name"], ...texts].join(" ");
  const size = width && height ? { width, height } : undefined;
  return [{ path, place, size, label, isFurniture: partPath === "styles.xml" }];
}
