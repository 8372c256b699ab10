import { type PdfCutting, type PdfParagraph, type PdfStyle, parseInline } from "@isoglot/model";
import type { FontSet } from "@isoglot/platform/fonts/font-set";
import { widthOf } from "@isoglot/platform/pdf/geometry";
import { type ShapedParagraph, type Span, shapeParagraph } from "../typesetting/index.js";

/** What a span of the typesetter stands for. */
export interface Part {
  style: PdfStyle;
  cutting?: PdfCutting;
}

/** A translation, shaped and ready to be set at any size. */
export interface Composition {
  style: PdfStyle;
  shaped: ShapedParagraph;
  /** By the index of the span. */
  parts: Part[];
}

export function compose(text: string, { style: plain, tags }: PdfParagraph, fonts: FontSet): Composition {
  const spans: Span[] = [];
  const parts: Part[] = [];
  const styles = [plain];
  const addText = (words: string) => {
    const style = styles.at(-1) ?? plain;
    spans.push({ text: words, font: style, scale: style.size / plain.size });
    parts.push({ style });
  };
  for (const token of parseInline(text.trim())) {
    const tag = token.kind === "text" ? undefined : tags[token.id - 1];
    if (token.kind === "text") addText(token.text);
    else if (token.kind === "open") styles.push(tag?.kind === "style" ? tag.style : plain);
    else if (token.kind === "close") styles.pop();
    else if (tag?.kind === "literal") addText(tag.text);
    else if (tag?.kind === "cuttings") {
      for (const [index, cutting] of tag.parts.entries()) {
        if (index > 0) addText(" ");
        spans.push({ width: widthOf(cutting.box) / plain.size });
        parts.push({ style: { ...plain, line: undefined, links: tag.links }, cutting });
      }
    }
  }
  const shaped = shapeParagraph(spans, fonts);
  // UAX #14 allows a break on either side of an object, which would part a footnote mark from its word.
  for (const [index, cluster] of shaped.clusters.entries()) {
    const before = shaped.clusters[index - 1];
    const joined =
      before &&
      !(before.face && cluster.face) &&
      /^[\ufffc\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}\p{N}.,-]+$/u.test(before.text + cluster.text);
    if (joined) cluster.canStartLine = false;
  }
  return { style: plain, shaped, parts };
}

/** The index of the first cluster that can start a line, from a share of the paragraph's width onward. */
export function cutAt({ clusters }: ShapedParagraph, share: number): number {
  if (share <= 0) return 0;
  let remaining = clusters.reduce((sum, { advance }) => sum + advance, 0) * share;
  const index = clusters.findIndex(({ advance, canStartLine }) => {
    const reached = remaining <= 0 && canStartLine;
    remaining -= advance;
    return reached;
  });
  return index < 0 ? clusters.length : index;
}
