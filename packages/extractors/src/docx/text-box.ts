// Text boxes that do not grow with their text. Word hides whatever does not fit them.
import { ANY_HEIGHT, type FrameParagraph, type TextFrame } from "@isoglot/model";
import { childElements, findChild, type XmlElement } from "@isoglot/platform/xml";
import { cssLength } from "../ooxml/css-length.js";
import { floatingRoom } from "../ooxml/free-room.js";
import { placeBox, type Size, textArea } from "../ooxml/shape-geometry.js";
import { isUpright, shapeFrame, USUAL_INSETS } from "../ooxml/text-frame.js";

/** The share of an oval's width and height that its text may use. */
const OVAL = Math.SQRT1_2;

const NAME = "a text box";

/** The frame of a `wps:wsp`. It can grow where the text of the page moves aside for it. */
export function textBoxFrame(
  place: string,
  shape: XmlElement,
  paragraphs: FrameParagraph[],
): TextFrame | undefined {
  const body = findChild(shape, "bodyPr");
  const transform = findChild(shape, "spPr", "xfrm");
  const box = placeBox(transform, shape.parent);
  if (!box || findChild(body, "spAutoFit")) return undefined;
  const area = textArea(box, findChild(shape, "spPr", "prstGeom"));
  const frame: TextFrame = { ...shapeFrame(place, paragraphs, [body], area), name: NAME, dialect: "word" };
  // `graphicData` and `graphic` lie between, unless the shape is one of a group.
  const holder = shape.parent?.parent?.parent;
  const extents = [findChild(holder, "extent"), findChild(transform, "ext")].flatMap(
    (extent) => extent?.start ?? [],
  );
  const pushes =
    holder && childElements(holder).some(({ local }) => /^wrap(Square|Tight|TopAndBottom)$/.test(local));
  // Text that runs on in a linked box is held to the height that it had.
  const isLinked = findChild(shape, "txbx")?.attributes.id !== undefined;
  const down = !isLinked && (holder?.local === "inline" ? ANY_HEIGHT : pushes && floatingRoom(box.height));
  if (
    !down ||
    extents.length < 2 ||
    box.isTurned ||
    area.height < box.height * OVAL ||
    !isUpright(body?.attributes.vert)
  )
    return frame;
  return { ...frame, room: { down, resizing: { kind: "word-box", extents, height: box.height } } };
}

export const styleOf = ({ attributes }: XmlElement): Record<string, string | undefined> =>
  Object.fromEntries(
    (attributes.style ?? "").split(";").map((rule) => rule.split(":").map((part) => part.trim())),
  );

/** Inside a group, lengths are in the group's own units. */
export function oldSize(shape: XmlElement): Size | undefined {
  const { width, height } = styleOf(shape);
  const group = shape.parent?.local === "group" ? shape.parent : undefined;
  const outer = group && oldSize(group);
  const [across = 1000, down = 1000] = group?.attributes.coordsize?.split(",").map(Number) ?? [];
  const size = outer
    ? { width: (Number(width) * outer.width) / across, height: (Number(height) * outer.height) / down }
    : { width: cssLength(width) ?? 0, height: cssLength(height) ?? 0 };
  return size.width > 0 && size.height > 0 ? size : undefined;
}

/** The frame of a VML shape, as Word wrote text boxes until 2007. */
export function oldBoxFrame(
  place: string,
  shape: XmlElement,
  paragraphs: FrameParagraph[],
): TextFrame | undefined {
  const [text, size] = [findChild(shape, "textbox"), oldSize(shape)];
  const style = text ? styleOf(text) : {};
  if (!text || !size || style["mso-fit-shape-to-text"]?.startsWith("t")) return undefined;
  const insets = text.attributes.inset?.split(",") ?? [];
  const inset = (index: number) =>
    cssLength(insets[index], "emu") ?? (index % 2 ? USUAL_INSETS.end : USUAL_INSETS.side);
  const share = shape.local === "oval" ? OVAL : 1;
  const isTurned = style["layout-flow"]?.startsWith("vertical");
  const [width, height] = isTurned ? [size.height, size.width] : [size.width, size.height];
  const [sides, ends] = isTurned
    ? [inset(1) + inset(3), inset(0) + inset(2)]
    : [inset(0) + inset(2), inset(1) + inset(3)];
  const { position, rotation, "mso-wrap-style": wrap } = styleOf(shape);
  const plain = shapeFrame(place, paragraphs, [], { width, height: height * share });
  const cells = plain.cells.map((cell) => ({
    ...cell,
    width: width * share - sides,
    padding: ends,
    wraps: wrap !== "none",
  }));
  const frame: TextFrame = { ...plain, cells, name: NAME, dialect: "word" };
  const pushes = /^(square|tight|topAndBottom)$/.test(findChild(shape, "wrap")?.attributes.type ?? "");
  // Word names a box that stands alone as its own next.
  const next = style["mso-next-textbox"];
  const isLinked = next !== undefined && next !== `#${shape.attributes.id}`;
  const down = !isLinked && (position === "absolute" ? pushes && floatingRoom(height) : ANY_HEIGHT);
  if (!down || isTurned || rotation || share < 1 || shape.parent?.local === "group") return frame;
  return { ...frame, room: { down, resizing: { kind: "old-box", at: shape.start, height } } };
}
