import { PDFArray, type PDFDocument, PDFNumber, type PDFObject, type PDFPage } from "@cantoo/pdf-lib";
import type { BlockKind } from "../blocks/page.js";
import { dictAt, entryAt, itemsOf, nameAt, numberAt } from "./objects.js";

/** A block of the structure tree. Its id grows in the order of reading. */
export interface StructureBlock {
  id: number;
  kind?: BlockKind;
}

/** The standard types that hold a paragraph's worth of text (ISO 32000-1 §14.8.4). */
const KINDS: Record<string, BlockKind> = {
  P: "paragraph",
  Note: "paragraph",
  BibEntry: "paragraph",
  Title: "heading",
  H: "heading",
  ...Object.fromEntries([1, 2, 3, 4, 5, 6].map((level) => [`H${level}`, "heading"])),
  LI: "item",
  TOCI: "item",
  TD: "cell",
  TH: "cell",
  Caption: "caption",
};
/** These stand inside a sentence, or else by themselves. */
const INSETS: Record<string, BlockKind> = { Formula: "formula", Figure: "figure" };
/** Against trees and role maps that lead round in a circle. */
const DEEPEST = 100;

type BlocksByPage = Map<PDFObject | undefined, Map<number, StructureBlock>>;

function readTree({ catalog }: PDFDocument): BlocksByPage {
  const root = dictAt(catalog, "StructTreeRoot");
  const roles = dictAt(root, "RoleMap");
  const byPage: BlocksByPage = new Map();
  const seen = new Set<PDFObject>();
  let count = 0;

  function typeOf(element: PDFObject): string {
    let type = nameAt(element, "S") ?? "";
    for (let step = 0; step < DEEPEST && !Object.hasOwn(KINDS, type) && nameAt(roles, type); step++)
      type = nameAt(roles, type) ?? "";
    return type;
  }

  function blockOf(element: PDFObject, outer: StructureBlock | undefined): StructureBlock | undefined {
    const type = typeOf(element);
    if (!Object.hasOwn(KINDS, type))
      return outer ?? (Object.hasOwn(INSETS, type) ? { id: count++, kind: INSETS[type] } : undefined);
    // A paragraph in a cell or an item is still that.
    return { id: count++, kind: KINDS[type] === "paragraph" && outer ? outer.kind : KINDS[type] };
  }

  function visit(
    node: PDFObject | undefined,
    outerPage: PDFObject | undefined,
    block: StructureBlock | undefined,
    depth: number,
  ): void {
    if (!node || depth > DEEPEST) return;
    const page = entryAt(node, "Pg") ?? outerPage;
    const mark = node instanceof PDFNumber ? node.asNumber() : numberAt(node, "MCID");
    if (mark !== undefined) {
      // The marks of a form XObject are numbered apart from those of its page.
      if (block && !entryAt(node, "Stm")) byPage.set(page, (byPage.get(page) ?? new Map()).set(mark, block));
      return;
    }
    if (seen.has(node)) return;
    seen.add(node);
    const kids = entryAt(node, "K");
    const own = blockOf(node, block);
    for (const kid of kids instanceof PDFArray ? itemsOf(kids) : [kids]) visit(kid, page, own, depth + 1);
  }

  visit(root, undefined, undefined, 0);
  return byPage;
}

const trees = new WeakMap<PDFDocument, BlocksByPage>();

/** The block that each marked sequence of a page belongs to, by its MCID. Empty where the file has no tags. */
export function readStructure(page: PDFPage): ReadonlyMap<number, StructureBlock> {
  const tree = trees.get(page.doc) ?? readTree(page.doc);
  trees.set(page.doc, tree);
  return tree.get(page.node) ?? new Map();
}
