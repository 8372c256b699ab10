import type { PDFDict, PDFDocument } from "@cantoo/pdf-lib";
import { asDict, dictAt, textAt } from "./objects.js";

/** Text of a document that is on no page: the `Title` of `holder`. */
export interface Label {
  id: string;
  role: "title" | "bookmark";
  holder: PDFDict;
  text: string;
}

/** In the order in which a reader lists them. A damaged outline can loop. */
function bookmarksOf(document: PDFDocument): PDFDict[] {
  const seen = new Set<PDFDict>();
  const pending = [dictAt(document.catalog, "Outlines", "First")];
  while (pending.length > 0) {
    const item = pending.pop();
    if (!item || seen.has(item)) continue;
    seen.add(item);
    pending.push(dictAt(item, "Next"), dictAt(item, "First"));
  }
  return [...seen];
}

export function labelsOf(document: PDFDocument): Label[] {
  const info = asDict(document.context.lookup(document.context.trailerInfo.Info));
  const titles = info ? [{ id: "title", role: "title" as const, holder: info }] : [];
  const bookmarks = bookmarksOf(document).map((holder, index) => ({
    id: `bookmark-${index + 1}`,
    role: "bookmark" as const,
    holder,
  }));
  return [...titles, ...bookmarks].map((label) => {
    const text = (textAt(label.holder, "Title") ?? "").replace(/[\s\p{Cc}]+/gu, " ").trim();
    return { ...label, text };
  });
}
