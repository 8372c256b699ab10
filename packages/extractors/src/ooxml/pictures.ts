import { descendants, findChild, type XmlElement } from "@isoglot/platform/xml";
import type { PictureUse } from "../inner-pictures/hand-back.js";
import type { Reading } from "./plain-text.js";

const EMUS_PER_POINT = 12_700;
/** These show a picture of an embedded object, which is reported by itself, or of what is read as text. */
const PREVIEWS = new Set(["object", "oleObj", "Fallback", "buBlip", "del"]);
const FURNITURE = new Set(["hdr", "ftr", "sldMaster", "sldLayout", "notesMaster", "handoutMaster"]);
const SHAPES = new Set(["pic", "sp", "wsp"]);

export const isPictureReference = ({ local }: XmlElement) => local === "blip" || local === "imagedata";

function sizeOf(ancestors: XmlElement[]): PictureUse["size"] {
  const style = ancestors[0]?.attributes.style ?? "";
  const [width, height] = ["width", "height"].map((name) =>
    Number(RegExp(`\\b${name}:([\\d.]+)pt`).exec(style)?.[1]),
  );
  if (width && height) return { width, height };
  // In a group the size is in the group's own units.
  if (ancestors.some(({ local }) => local === "grpSp" || local === "wgp")) return undefined;
  const extents = ancestors.map(
    (each) => findChild(each, "spPr", "xfrm", "ext") ?? findChild(each, "extent"),
  );
  const { cx, cy } = extents.find(Boolean)?.attributes ?? {};
  return Number(cx) && Number(cy)
    ? { width: Number(cx) / EMUS_PER_POINT, height: Number(cy) / EMUS_PER_POINT }
    : undefined;
}

function labelOf(ancestors: XmlElement[], reference: XmlElement): string {
  const shape = ancestors.find(({ local }) => SHAPES.has(local));
  const named = [
    shape && descendants(shape, "cNvPr")[0],
    ...ancestors.map((each) => findChild(each, "docPr")),
  ];
  const labels = named.map((each) => `${each?.attributes.name ?? ""} ${each?.attributes.descr ?? ""}`);
  return [...labels, reference.attributes["o:title"]].join(" ");
}

const relationshipOf = (element: XmlElement | undefined) =>
  Object.entries(element?.attributes ?? {}).find(([name]) => /:(embed|id)$/.test(name))?.[1];

/** Notes the picture that an `a:blip` or a `v:imagedata` shows. */
export function notePicture({ office, text, part, place }: Reading, reference: XmlElement): void {
  const ancestors: XmlElement[] = [];
  for (let each = reference.parent; each; each = each.parent) ancestors.push(each);
  // Office shows the SVG where there is one, and the PNG only in older versions.
  const path = office.target(part.path, relationshipOf(descendants(reference, "svgBlip")[0] ?? reference));
  if (!path || ancestors.some(({ local }) => PREVIEWS.has(local))) return;
  const isFurniture = ancestors.some(({ local }) => FURNITURE.has(local));
  text.pictures.push({
    path,
    place,
    size: sizeOf(ancestors),
    label: labelOf(ancestors, reference),
    isFurniture,
  });
}

/** Notes all the pictures of a part that has been parsed. */
export function notePictures(reading: Reading, root: XmlElement, isWanted = (_: XmlElement) => true): void {
  if (reading.office.related(reading.part.path, "image").length === 0) return;
  for (const reference of descendants(root, "blip").filter(isWanted)) notePicture(reading, reference);
}
