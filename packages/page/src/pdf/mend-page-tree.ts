import {
  PDFArray,
  PDFDict,
  type PDFDocument,
  PDFName,
  type PDFObject,
  PDFPageLeaf,
  PDFPageTree,
  PDFRef,
} from "@cantoo/pdf-lib";
import { entryAt } from "./objects.js";

/** Readers find pages by their place in the tree; pdf-lib wants each to state its type and its parent. */
export function mendPageTree({ context, catalog }: PDFDocument): void {
  const seen = new Set<PDFRef>();
  const mend = (ref: PDFObject | undefined, parent: PDFRef | undefined) => {
    const node = context.lookup(ref);
    if (!(ref instanceof PDFRef) || !(node instanceof PDFDict) || seen.has(ref)) return;
    seen.add(ref);
    const kids = entryAt(node, "Kids");
    const isBranch = kids instanceof PDFArray;
    if (parent) node.set(PDFName.of("Parent"), parent);
    else node.delete(PDFName.of("Parent"));
    const kind = isBranch ? PDFPageTree : PDFPageLeaf;
    if (!(node instanceof kind)) {
      node.set(PDFName.of("Type"), PDFName.of(isBranch ? "Pages" : "Page"));
      context.assign(ref, kind.fromMapWithContext(node.asMap(), context));
    }
    if (isBranch) for (const kid of kids.asArray()) mend(kid, ref);
  };
  mend(catalog.get(PDFName.of("Pages")), undefined);
}
