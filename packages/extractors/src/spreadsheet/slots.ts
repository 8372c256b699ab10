import type { Piece, PiecesSlot, Slot } from "@isoglot/model";
import { attributeRange, type XmlElement } from "@isoglot/platform/xml";

interface Part {
  source: string;
  slots: Slot[];
}

type Writing = Partial<Pick<PiecesSlot, "escape" | "limit">>;

/** Without pieces, the value stays as it is. */
export function spliceAttribute(
  part: Part,
  element: XmlElement,
  name: string,
  pieces: Piece[] | undefined,
  writing?: Writing,
): void {
  const range = pieces && attributeRange(part.source, element, name);
  if (range) part.slots.push({ kind: "pieces", escape: "xml-attribute", pieces, ...range, ...writing });
}

export function spliceContent(
  part: Part,
  { contentStart: start, contentEnd: end }: Pick<XmlElement, "contentStart" | "contentEnd">,
  pieces: Piece[] | undefined,
  writing?: Writing,
): void {
  if (pieces) part.slots.push({ kind: "pieces", escape: "xml-text", pieces, start, end, ...writing });
}
