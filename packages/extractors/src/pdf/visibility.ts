import type { PDFDocument, PDFObject } from "@cantoo/pdf-lib";
import type { Box, PdfPaint } from "@isoglot/model";
import {
  BoxIndex,
  encloses,
  grow,
  heightOf,
  holdsCentre,
  rotation,
  transformBox,
  widthOf,
} from "@isoglot/page/geometry";
import type { Graphic } from "@isoglot/page/pdf";
import { dictAt, entryAt, itemsOf, nameAt } from "@isoglot/page/pdf";
import { type Character, isCopy } from "./characters.js";

const INVISIBLE_MODE = 3;
/** From this rendering mode up, glyphs clip what is drawn after them. */
const FIRST_CLIPPING_MODE = 4;
const SMALLEST_LEGIBLE = 1.5;

/** Whether a layer is switched off when the document is opened (ISO 32000-1 §8.11.4.3). */
export function hiddenLayerTest(document: PDFDocument): (layer: PDFObject | undefined) => boolean {
  const defaults = dictAt(document.catalog, "OCProperties", "D");
  const [on, off] = [itemsOf(entryAt(defaults, "ON")), itemsOf(entryAt(defaults, "OFF"))];
  const isOff = (group: PDFObject | undefined) =>
    off.includes(group) || (nameAt(defaults, "BaseState") === "OFF" && !on.includes(group));
  return (layer) => {
    const object = document.context.lookup(layer);
    if (!object) return false;
    const members = entryAt(object, "OCGs");
    const groups = itemsOf(members);
    return groups.length > 0 ? groups.every(isOff) : isOff(members ?? object);
  };
}

export function inPageSpace(box: Box, angle: number): Box {
  return angle === 0 ? box : transformBox(rotation(angle), box);
}

function entryOf(graphic: Graphic) {
  const { left, top, right, bottom } = graphic.box;
  return { left, top, right, bottom, graphic };
}

const indexOf = (graphics: readonly Graphic[]) => new BoxIndex(graphics.map(entryOf));

/**
 * Flattened artwork draws a word once for each tile that it crosses, clipped to that tile. Such
 * copies go with the character that is seen. Gives the other hidden ones.
 */
function foldHiddenCopies(visible: readonly Character[], hidden: Character[]): Character[] {
  if (hidden.length === 0) return hidden;
  const seen = new BoxIndex(visible);
  return hidden.filter((copy) => {
    const original = seen.touching(copy).find((other) => isCopy(other, copy));
    original?.shadows.push(...copy.glyphs);
    return !original;
  });
}

/** Tells the characters that a reader sees from those that are transparent, white on white, covered, clipped or switched off. */
export function sortByVisibility(
  characters: readonly Character[],
  graphics: readonly Graphic[],
  isHiddenLayer: (layer: PDFObject | undefined) => boolean,
) {
  const covers = indexOf(
    graphics.filter(({ opaque, box }) => opaque && Math.min(widthOf(box), heightOf(box)) > 3),
  );
  const grounds = indexOf(graphics.filter(({ kind, state }) => kind !== "fill" || !isWhite(state.fill)));
  const sorted = { visible: [] as Character[], hidden: [] as Character[], clipping: [] as Character[] };
  for (const character of characters) {
    const { state, order, marking } = character.source.show;
    const box = inPageSpace(character, character.angle);
    const hidden =
      state.renderMode === INVISIBLE_MODE ||
      character.paint.alpha === 0 ||
      character.size < SMALLEST_LEGIBLE ||
      (state.renderMode === 0 && isWhite(character.paint) && grounds.touching(box).length === 0) ||
      !holdsCentre(grow(state.clip, character.size * 0.2), box) ||
      isHiddenLayer(marking?.layer) ||
      covers.touching(box).some((cover) => cover.graphic.order > order && encloses(grow(cover, 0.5), box));
    sorted[hidden ? "hidden" : state.renderMode >= FIRST_CLIPPING_MODE ? "clipping" : "visible"].push(
      character,
    );
  }
  return { ...sorted, hidden: foldHiddenCopies(sorted.visible, sorted.hidden) };
}

function isWhite({ values, space }: PdfPaint): boolean {
  const white = values.length === 4 ? 0 : 1;
  return (values.length > 1 || space === "/DeviceGray") && values.every((value) => value === white);
}

/** Word processors fill the box of each line with the colour that is already there. Those boxes bound nothing. */
export function visibleGraphics(graphics: readonly Graphic[]): Graphic[] {
  const drawn = indexOf([]);
  return graphics.filter((graphic) => {
    const { kind, box, opaque, state } = graphic;
    if (kind === "fill" && state.fill.alpha === 0) return false;
    if (kind === "fill" && opaque) {
      const beneath = drawn.touching(box).filter((other) => holdsCentre(other, box));
      const ground = beneath.sort((a, b) => b.graphic.order - a.graphic.order)[0]?.graphic;
      const outlined = graphic.parts.some((part) => Math.min(widthOf(part), heightOf(part)) > 0.01);
      const blendsIn = ground
        ? ground.kind === "fill" &&
          encloses(grow(ground.box, 0.5), box) &&
          `${ground.state.fill.values}` === `${state.fill.values}`
        : isWhite(state.fill);
      if (blendsIn && !outlined) return false;
    }
    if (kind !== "stroke") drawn.add(entryOf(graphic));
    return true;
  });
}
