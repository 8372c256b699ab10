// A paragraph as people type it: with columns, markers, code, formulas and hidden notes.

import { COLUMN_GAP } from "@isoglot/model";
import { holdsWords, isVerbatim, type Piece, plainText, type SpanPiece } from "../text/pieces.js";
import { isCodePhrase } from "../typed/code.js";
import { FORMULA_AFTER, FORMULA_BEFORE, isIndex } from "../typed/formulas.js";
import { indentsSentence, spacesMakeColumns } from "../typed/lines.js";
import type { RunLook } from "../typed/look.js";
import { isMarker, markerLength, startsItem } from "../typed/markers.js";

/** `states` is what a span's style says of its text. */
export type StyledSpan = SpanPiece & { states?: RunLook };

export const statesOf = (piece: Piece | undefined): RunLook =>
  (piece?.kind === "span" && (piece as StyledSpan).states) || {};

const atomOf = ({ start, end }: Piece, silent = false): Piece => ({ kind: "atom", start, end, silent });

/** The looks of the words in some pieces. */
export function looksOfWords(pieces: Piece[], around: RunLook): RunLook[] {
  return pieces
    .filter(holdsWords)
    .flatMap((piece) =>
      piece.kind === "span" ? looksOfWords(piece.children, { ...around, ...statesOf(piece) }) : [around],
    );
}

/** Takes hidden spans out of a sentence, and adds them to `hidden`. */
export function withoutHidden(pieces: Piece[], hidden: Piece[]): Piece[] {
  return pieces.map((piece) => {
    if (piece.kind !== "span") return piece;
    if (!statesOf(piece).isHidden) return { ...piece, children: withoutHidden(piece.children, hidden) };
    hidden.push(piece);
    return atomOf(piece, true);
  });
}

/** Makes atoms of so many characters at the start and the end of a text. */
function keepEdges(piece: Piece, head: number, tail: number, silent = false): Piece[] {
  if (piece.kind !== "text" || !isVerbatim(piece)) return [piece];
  const [from, to] = [piece.start + head, piece.end - tail];
  const parts: Piece[] = [
    { kind: "atom", start: piece.start, end: from, silent },
    { kind: "text", start: from, end: to, text: piece.text.slice(head, piece.text.length - tail) },
    { kind: "atom", start: to, end: piece.end, silent },
  ];
  return parts.filter(({ start, end }) => end > start);
}

/** Code and the indexes of formulas become atoms. `isProportional` is false in a paragraph typed in Courier. */
export function keepSigns(pieces: Piece[], isProportional: boolean): Piece[] {
  const indexAt = (index: number) => {
    const { position } = statesOf(pieces[index]);
    return position && isIndex(plainText(pieces.slice(index, index + 1))) ? position : undefined;
  };
  return pieces.flatMap((piece, index): Piece[] => {
    if (piece.kind === "span") {
      const isCode = isProportional && statesOf(piece).isFixedPitch && isCodePhrase(plainText([piece]));
      if (isCode || indexAt(index)) return [atomOf(piece)];
      return [{ ...piece, children: keepSigns(piece.children, isProportional) }];
    }
    if (piece.kind !== "text") return [piece];
    const head = (indexAt(index - 1) === "lowered" && FORMULA_AFTER.exec(piece.text)?.[0].length) || 0;
    const tail =
      (indexAt(index + 1) === "lowered" && FORMULA_BEFORE.exec(piece.text.slice(head))?.[0].length) || 0;
    return head + tail > 0 ? keepEdges(piece, head, tail) : [piece];
  });
}

/** A typed marker becomes a silent atom, which leaves it outside the sentence. */
export function keepMarker(pieces: Piece[], length = markerLength(plainText(pieces))): Piece[] {
  const [first, ...rest] = pieces;
  if (!first || length <= 0 || (first.kind === "atom" && !first.silent)) return pieces;
  const text = plainText([first]);
  if (text.trimEnd().length <= length)
    return [atomOf(first, true), ...keepMarker(rest, length - text.length)];
  if (first.kind === "span") return [{ ...first, children: keepMarker(first.children, length) }, ...rest];
  return [...keepEdges(first, length, 0, true), ...rest];
}

function gapOf(piece: Piece, source: string): "column" | "line" | undefined {
  if (piece.kind === "text")
    return COLUMN_GAP.test(` ${piece.text}`) && !piece.text.trim() ? "column" : undefined;
  if (piece.kind !== "atom") return undefined;
  if (source.startsWith("<text:tab", piece.start)) return "column";
  return source.startsWith("<text:line-break", piece.start) ? "line" : undefined;
}

/** Each cell is the gap in front of it, and then what stands up to the next one. */
function cellsOf(pieces: Piece[], source: string, withSpaces: boolean) {
  const cells: { gap: Piece[]; content: Piece[] }[] = [{ gap: [], content: [] }];
  for (const piece of pieces) {
    const isGap = gapOf(piece, source) !== undefined && (withSpaces || piece.kind !== "text");
    if (isGap && plainText(cells.at(-1)?.content ?? []).trim()) cells.push({ gap: [], content: [] });
    const cell = cells.at(-1);
    if (isGap) cell?.gap.push(...cell.content.splice(0), piece);
    else cell?.content.push(piece);
  }
  return cells;
}

/** Cuts a paragraph where tabs or rows of spaces make columns, and at the line breaks of such a table or a list. */
export function splitColumns(pieces: Piece[], source: string): Piece[][] {
  const spaced = cellsOf(pieces, source, true);
  const gaps = spaced.flatMap(({ gap, content }, index) =>
    index > 0 && gap.every(({ kind }) => kind === "text")
      ? { before: plainText(spaced[index - 1]?.content ?? []), after: plainText(content) }
      : [],
  );
  const cells = spacesMakeColumns(gaps) ? spaced : cellsOf(pieces, source, false);
  const texts = cells.map(({ content }) => plainText(content));
  const goesOn = (index: number) => indentsSentence(texts[index - 1] ?? "", texts[index] ?? "");
  const startsColumn = cells.map(
    ({ gap }, index) => index > 0 && gap.every((piece) => gapOf(piece, source) !== "line") && !goesOn(index),
  );
  const isTable = startsColumn.includes(true);
  const columns: Piece[][] = [];
  for (const [index, { gap, content }] of cells.entries()) {
    const column = columns.at(-1);
    if (!column || (isTable && !goesOn(index)) || startsItem(texts[index] ?? "")) columns.push([...content]);
    else column.push(...gap, ...content);
  }
  const inner = columns.flatMap((column) => columnsInSpan(column, source));
  return inner.filter((column, index) => index === inner.length - 1 || !isMarker(plainText(column)));
}

/** A span often covers a whole row of columns. */
function columnsInSpan(column: Piece[], source: string): Piece[][] {
  const [only, ...others] = column.filter((piece) => plainText([piece]).trim());
  if (only?.kind !== "span" || others.length > 0 || only.close !== undefined) return [column];
  return only.children.some((piece) => gapOf(piece, source)) ? splitColumns(only.children, source) : [column];
}
