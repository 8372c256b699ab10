import type { Range } from "@isoglot/model";
import type { PairEnd } from "@isoglot/text";

/** Characters as they are written, or one escape or character reference and what it means. */
export interface TextPiece extends Range {
  kind: "text";
  text: string;
  /** Its source is markup that belongs to the source's words, as a ruby reading does, and goes with them. */
  isDropped?: boolean;
}

/** Source that reads as one space. With `wraps` it holds a line end and the next line's prefix. */
export interface SpacePiece extends Range {
  kind: "space";
  wraps: boolean;
}

/** Source that comes back as it is. A `silent` one is no part of a sentence, so at either end it is left out. */
export interface AtomPiece extends Range {
  kind: "atom";
  silent?: boolean;
}

export interface SpanPiece extends Range {
  kind: "span";
  content: Range;
  children: Piece[];
  /** Replaces the source's closing markup once the content is translated. */
  close?: string;
  /** A link or button: a row of these with no words between is a menu, not a sentence. */
  standalone?: boolean;
}

/** Running text, as every markup format is reduced to before it becomes a segment. */
export type Piece = TextPiece | SpacePiece | AtomPiece | SpanPiece;

/** Global patterns with the named groups `wrap`, `atom`, `silent` and `escape` say what is not plain text. */
export interface TextSyntax {
  pattern: RegExp;
  decode?(written: string): string;
}

/** A line end with the space around it. The look-behind keeps a long run of spaces from being rescanned. */
export const LINE_WRAP = String.raw`(?<![ \t])[ \t]*[\r\n][ \t\r\n]*`;
export const CHARACTER_REFERENCE = "&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|[A-Za-z][A-Za-z0-9]{0,31});";
/** Expressions of Vue, Liquid, Jinja, Hugo and ERB. Escaping would break what they hold. */
export const TEMPLATE_CODE = String.raw`\{\{[^]{0,500}?\}\}\}?|\{%[^]{0,500}?%\}|<%[^]{0,500}?%>`;

export function readPieces(source: string, range: Range, { pattern, decode }: TextSyntax): Piece[] {
  const pieces: Piece[] = [];
  let position = range.start;
  const addTextUpTo = (end: number) => {
    if (end > position)
      pieces.push({ kind: "text", start: position, end, text: source.slice(position, end) });
  };
  for (const match of source.slice(range.start, range.end).matchAll(pattern)) {
    const start = range.start + match.index;
    const end = start + match[0].length;
    addTextUpTo(start);
    position = end;
    const { wrap, atom, silent } = match.groups ?? {};
    // A reference to an entity that only the document's own DTD knows decodes to itself.
    const text = wrap || atom || silent ? match[0] : (decode?.(match[0]) ?? match[0]);
    if (wrap) pieces.push({ kind: "space", start, end, wraps: true });
    else if (text === match[0]) pieces.push({ kind: "atom", start, end, silent: Boolean(silent) });
    else pieces.push({ kind: "text", start, end, text });
  }
  addTextUpTo(range.end);
  return pieces;
}

/** Whether a piece is its source's own characters, so that it can be cut anywhere. */
export const isVerbatim = (piece: Piece) =>
  piece.kind === "text" && !piece.isDropped && piece.text.length === piece.end - piece.start;

/** A CDATA section among other text. A translation replaces it whole. */
export function cdataPiece(source: string, { start, end }: Range): Piece {
  return { kind: "text", start, end, text: source.slice(start + 9, end - 3).replace(/[ \t\r\n]+/g, " ") };
}

export function holdsWords(piece: Piece): boolean {
  if (piece.kind === "span") return piece.children.some(holdsWords);
  return piece.kind === "text" && /\p{L}/u.test(piece.text);
}

/** The text as a reader sees it, with a space for each atom. */
export function plainText(pieces: readonly Piece[]): string {
  const textOf = (piece: Piece) =>
    piece.kind === "text" ? piece.text : piece.kind === "span" ? plainText(piece.children) : " ";
  return pieces.map(textOf).join("");
}

/** The name of the pair that a mark opens or closes. */
type EndOf = (written: string) => PairEnd | undefined;

function elementEnd(written: string): PairEnd | undefined {
  const [, slash, name] = /^<(\/?)([a-z][\w.:-]*)(?:\s.*)?(?<!\/)>$/is.exec(written) ?? [];
  return name ? { name: name.toLowerCase(), closes: slash === "/" } : undefined;
}

/** Turns each opening tag among the atoms, with its closing tag, into whatever `join` makes of them. */
export function pairTags(
  source: string,
  pieces: readonly Piece[],
  join = (span: SpanPiece): Piece => span,
  endOf: EndOf = elementEnd,
) {
  const paired: Piece[] = [];
  const open: { name: string; index: number; tag: Range }[] = [];
  for (const piece of pieces) {
    const written = piece.kind === "atom" ? source.slice(piece.start, piece.end) : "";
    const { name, closes } = endOf(written) ?? {};
    const depth = closes ? open.findLastIndex((entry) => entry.name === name) : -1;
    const opener = open[depth];
    if (opener) {
      open.length = depth;
      const children = paired.splice(opener.index).slice(1);
      const content = { start: opener.tag.end, end: piece.start };
      paired.push(join({ kind: "span", start: opener.tag.start, end: piece.end, content, children }));
      continue;
    }
    if (name && !closes) open.push({ name, index: paired.length, tag: piece });
    paired.push(piece);
  }
  return paired;
}
