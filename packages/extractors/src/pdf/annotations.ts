import type { PDFObject, PDFPage } from "@cantoo/pdf-lib";
import { type Box, groupBy } from "@isoglot/model";
import {
  BoxIndex,
  FLIP,
  heightOf,
  holdsCentre,
  toBox,
  transformBox,
  union,
  widthOf,
} from "@isoglot/page/geometry";
import { dictAt, entryAt, itemsOf, nameAt, numbersAt, textAt } from "@isoglot/page/pdf";
import type { Character } from "./characters.js";
import { inPageSpace } from "./visibility.js";

export interface Link {
  index: number;
  boxes: Box[];
  /** Equal for links that lead to one place. */
  target: string;
}

export interface Annotations {
  links: Link[];
  /** Form fields, stamps and notes written on the page. */
  obstacles: Box[];
  /** The kinds that hold words of their own. */
  worded: Set<"comments" | "fields">;
}

/** Marks that a reader has put on words. Like links, they follow them. */
const MARKUP = ["Highlight", "Underline", "StrikeOut", "Squiggly"];
const OBSTACLES = ["Widget", "FreeText", "Stamp"];

function boxesOf(annotation: PDFObject | undefined): Box[] {
  const points = numbersAt(annotation, "QuadPoints");
  const boxes = [];
  for (let at = 0; at + 8 <= points.length; at += 8) {
    boxes.push(union([toBox(points.slice(at, at + 4)), toBox(points.slice(at + 4, at + 8))]));
  }
  return (boxes.length > 0 ? boxes : [toBox(numbersAt(annotation, "Rect"))]).map((box) =>
    transformBox(FLIP, box),
  );
}

function fieldHasWords(field: PDFObject | undefined): boolean {
  const texts = [textAt(field, "V"), textAt(field, "TU"), textAt(dictAt(field, "MK"), "CA")];
  return entryAt(field, "Opt") !== undefined || texts.some((text) => /\p{L}{2}/u.test(text ?? ""));
}

export function readAnnotations(page: PDFPage): Annotations {
  const found: Annotations = { links: [], obstacles: [], worded: new Set() };
  for (const [index, annotation] of itemsOf(entryAt(page.node, "Annots")).entries()) {
    const kind = nameAt(annotation, "Subtype") ?? "";
    if (OBSTACLES.includes(kind)) found.obstacles.push(...boxesOf(annotation));
    if (MARKUP.includes(kind))
      found.links.push({ index, boxes: boxesOf(annotation), target: `mark ${index}` });
    if (kind === "Link") {
      const target = `${dictAt(annotation, "A") ?? entryAt(annotation, "Dest")}`;
      found.links.push({ index, boxes: boxesOf(annotation), target });
    } else if (kind === "Widget") {
      if (fieldHasWords(annotation) || fieldHasWords(dictAt(annotation, "Parent")))
        found.worded.add("fields");
    } else if (textAt(annotation, "Contents")?.trim()) found.worded.add("comments");
  }
  return found;
}

/**
 * Ties each link that hugs words of one paragraph to them. Any other, such as a button or a whole
 * line of contents, stays where it is; gives the paragraphs that lie under those.
 */
export function attachLinks<Owner>(
  links: readonly Link[],
  owners: Map<Character, Owner | undefined>,
): Set<Owner | undefined> {
  const pinned = new Set<Owner | undefined>();
  if (links.length === 0) return pinned;
  const placed = new BoxIndex(
    [...owners.keys()].map((character) => {
      const { left, top, right, bottom } = inPageSpace(character, character.angle);
      return { left, top, right, bottom, character };
    }),
  );
  for (const { index, boxes } of links) {
    const covered = boxes.flatMap((box) => placed.touching(box).filter((other) => holdsCentre(box, other)));
    const paragraphs = [...groupBy(covered, ({ character }) => owners.get(character)).keys()];
    const [area, words] = [union(boxes), union(covered)];
    const slack = (covered[0]?.character.size ?? 0) * 1.5;
    const hugs = widthOf(area) < widthOf(words) + slack && heightOf(area) < heightOf(words) + slack;
    if (hugs && paragraphs.length === 1) for (const { character } of covered) character.link = index;
    else for (const paragraph of paragraphs) pinned.add(paragraph);
  }
  return pinned;
}
