import {
  type PdfCutting,
  type PdfFrame,
  type PdfParagraph,
  type PdfStyle,
  parseInline,
} from "@isoglot/model";
import type { Block } from "@isoglot/page/fitting";
import type { FontSet } from "@isoglot/page/fonts";
import { widthOf } from "@isoglot/page/geometry";
import { type Span, shapeParagraph } from "@isoglot/page/typesetting";

/** What a span of the typesetter stands for. */
export interface Part {
  style: PdfStyle;
  cutting?: PdfCutting;
}

export interface PdfBlock extends Block {
  frame: PdfFrame;
  style: PdfStyle;
  /** By the index of the span. */
  parts: Part[];
}

/** Of the size of the full capitals. */
const SMALL_CAPITAL = 0.8;

export function compose(
  text: string,
  { style: plain, tags }: PdfParagraph,
  frame: PdfFrame,
  fonts: FontSet,
): PdfBlock {
  const spans: Span[] = [];
  const parts: Part[] = [];
  const styles = [plain];
  const addText = (words: string) => {
    const style = styles.at(-1) ?? plain;
    for (const [index, run] of (style.smallCaps
      ? words.split(/(\p{Ll}[\p{Ll}\p{M}]*)/u)
      : [words]
    ).entries()) {
      const isSmall = index % 2 === 1;
      const text = isSmall ? run.toLocaleUpperCase(fonts.language) : run;
      spans.push({ text, font: style, scale: (style.size / plain.size) * (isSmall ? SMALL_CAPITAL : 1) });
      parts.push({ style });
    }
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
        parts.push({ style: { ...plain, line: undefined, highlight: undefined, links: tag.links }, cutting });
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
  const { family, size, bold, italic, paint } = plain;
  const look = [family, Math.round(size * 2), bold, italic, paint.values].join();
  return { frame, shaped, size, look, objects: parts.map(({ cutting }) => cutting), style: plain, parts };
}
