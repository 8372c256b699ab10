import { PDFArray, PDFDict, PDFName, type PDFPage } from "@cantoo/pdf-lib";
import type { Box, PdfLink } from "@isoglot/model";
import { grow, toRectangle, union } from "@isoglot/page/geometry";
import { entryAt, itemsOf, nameAt } from "@isoglot/page/pdf";

export interface LinkMove {
  links: PdfLink[];
  /** The page that its words are on now, and a box for each of their lines. */
  page: number;
  boxes: Box[];
}

const PADDING = 0.75;

export function annotationsOf(page: PDFPage | undefined): (PDFDict | undefined)[] {
  return itemsOf(entryAt(page?.node, "Annots")).map((item) => (item instanceof PDFDict ? item : undefined));
}

function setLinkBox(link: PDFDict, box: Box): void {
  if (isMarkup(link)) {
    setMarkupBoxes(link, [box]);
    return;
  }
  link.set(PDFName.of("Rect"), link.context.obj(toRectangle(box)));
  link.delete(PDFName.of("QuadPoints"));
}

/** A highlight has four corners for each line (ISO 32000-1 §12.5.6.10). Without its old picture, a reader draws it anew. */
function setMarkupBoxes(markup: PDFDict, boxes: readonly Box[]): void {
  const corners = boxes
    .map(toRectangle)
    .flatMap(([left, bottom, right, top]) => [left, top, right, top, left, bottom, right, bottom]);
  markup.set(PDFName.of("Rect"), markup.context.obj(toRectangle(union(boxes))));
  markup.set(PDFName.of("QuadPoints"), markup.context.obj(corners));
  markup.delete(PDFName.of("AP"));
}

const isMarkup = (annotation: PDFDict) => nameAt(annotation, "Subtype") !== "Link";

export function addLinkCopy(page: PDFPage, link: PDFDict, box: Box): void {
  const copy = link.clone();
  // These tie the original to its page and to the structure tree.
  for (const key of ["P", "StructParent", "NM"]) copy.delete(PDFName.of(key));
  setLinkBox(copy, box);
  const { context } = link;
  const list = entryAt(page.node, "Annots");
  // Pages can share one list.
  const items = list instanceof PDFArray ? list.asArray() : [];
  page.node.set(PDFName.of("Annots"), context.obj([...items, context.register(copy)]));
}

function removeLink(page: PDFPage | undefined, link: PDFDict): void {
  const list = entryAt(page?.node, "Annots");
  const index = annotationsOf(page).indexOf(link);
  if (list instanceof PDFArray && index >= 0) list.remove(index);
}

/** Lays each link over its translated words. `keepsOriginals` leaves the source's links, and only adds. */
export function moveLinks(
  pages: readonly PDFPage[],
  moves: readonly LinkMove[],
  keepsOriginals: boolean,
): void {
  const originals = pages.map(annotationsOf);
  const pending = new Map<PDFDict, number>();
  for (const { links } of moves) {
    for (const { page, index } of links) {
      const link = originals[page]?.[index];
      if (link && !keepsOriginals) pending.set(link, page);
    }
  }
  for (const { links, page, boxes } of moves) {
    const group = links.flatMap((link) => originals[link.page]?.[link.index] ?? []);
    const [model] = group;
    const target = pages[page];
    if (!model || !target) continue;
    const reusable = group.filter((link) => pending.get(link) === page);
    if (isMarkup(model) && reusable.length > 0) {
      setMarkupBoxes(model, boxes);
      pending.delete(model);
      continue;
    }
    // A link that now takes fewer lines has annotations to spare, which double up rather than go.
    for (let at = 0; at < Math.max(boxes.length, reusable.length); at++) {
      const box = grow(boxes[Math.min(at, boxes.length - 1)] as Box, PADDING);
      const link = reusable[at];
      if (link) setLinkBox(link, box);
      else addLinkCopy(target, model, box);
    }
    for (const link of reusable) pending.delete(link);
  }
  for (const [link, page] of pending) removeLink(pages[page], link);
}
