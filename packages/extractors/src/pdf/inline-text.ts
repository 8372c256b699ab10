import { groupBy, InlineBuilder, type PdfParagraph, type PdfStyle, type PdfTag } from "@isoglot/model";
import type { Piece } from "./passage.js";

type Words = Extract<Piece, { text: string }>;

/** The family is left out: it changes with the script more often than with the meaning. */
function lookOf({ size, paint, bold, italic, rise, line, links, smallCaps, highlight }: PdfStyle): string {
  const colour =
    paint.values.length === 4
      ? paint.values
      : new Set(paint.values).size === 1
        ? paint.values[0]
        : paint.values;
  return [
    Math.round(size / 2),
    colour,
    paint.pattern,
    bold,
    italic,
    rise,
    line,
    smallCaps,
    highlight?.values,
    links?.[0]?.page,
    links?.[0]?.index,
  ].join();
}

function heaviest(words: Words[], keyOf: (style: PdfStyle) => string): Words[] {
  const weigh = (group: Words[]) => group.reduce((sum, { text }) => sum + text.trim().length, 0);
  return (
    [...groupBy(words, ({ style }) => keyOf(style)).values()].sort((a, b) => weigh(b) - weigh(a))[0] ?? []
  );
}

/** Tags a paragraph's pieces. The style of most of its words needs no tag. */
export function toInlineText(pieces: readonly Piece[]): { text: string; paragraph: PdfParagraph } {
  const words = pieces.filter((piece) => "text" in piece);
  const [{ style }] = heaviest(heaviest(words, lookOf), ({ family }) => family) as [Words];
  const plain = lookOf(style);
  // Spaces and punctuation are worth no tag of their own, so they follow the words on both sides.
  const ownLooks = pieces.map((piece) => {
    if (!("text" in piece)) return undefined;
    return /[\p{L}\p{N}]/u.test(piece.text) || (piece.style.links && piece.text !== " ")
      ? lookOf(piece.style)
      : undefined;
  });

  const builder = new InlineBuilder<PdfTag>((text) => ({ kind: "literal", text }));
  let open = plain;
  for (const [index, piece] of pieces.entries()) {
    const following = () => ownLooks.find((look, at) => at > index && look !== undefined);
    const look = ownLooks[index] ?? (open !== plain && following() === open ? open : plain);
    if (look !== open) {
      builder.close();
      if (look !== plain && "text" in piece) builder.open({ kind: "style", style: piece.style });
      open = look;
    }
    if ("text" in piece) builder.text(piece.text);
    else builder.atom({ kind: "cuttings", ...piece });
  }
  const { text, tags } = builder.finish();
  return { text, paragraph: { style, tags } };
}
