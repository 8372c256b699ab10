import type { OdfTextSlot, Range, Segment } from "@isoglot/model";
import {
  childElements,
  findChild,
  parseXml,
  textOf,
  type XmlElement,
  type XmlNode,
} from "@isoglot/platform/xml";
import {
  CHARACTER_REFERENCE,
  holdsWords,
  type Piece,
  plainText,
  readPieces,
  type SpanPiece,
  type TextSyntax,
} from "../text/pieces.js";
import { buildRun } from "../text/runs.js";
import type { Scope } from "../text/scope.js";
import type { OdfPart } from "./part.js";

export interface Paragraphs {
  part: OdfPart;
  scope: Scope;
  looks: Map<string, string>;
}

/** A span that only formats has a look; a link has none. */
type Span = SpanPiece & { look?: string };

const ODF_TEXT: TextSyntax = {
  pattern: new RegExp(String.raw`(?<wrap>[ \t\r\n]{2,}|[\t\r\n])|${CHARACTER_REFERENCE}`, "g"),
  decode: (written) => textOf(parseXml(`<!DOCTYPE t><t>${written}</t>`)),
};

const WRAPPERS = new Set(["text:span", "text:a", "text:meta"]);
/** No part of the sentence. Every other element is a field or a note, and stands for a word. */
const SILENT =
  /^(draw|dr3d|office):|^text:(tab|line-break|soft-page-break|bookmark(-start|-end)?|change.*|.*-mark(-start|-end)?)$/;
const MAX_SPACES = 1000;

export function spacesOf(element: XmlElement): string {
  return " ".repeat(Math.min(Math.max(Number(element.attributes["text:c"]) || 1, 1), MAX_SPACES));
}

const lookOf = (piece: Piece | undefined) => (piece?.kind === "span" ? (piece as Span).look : undefined);
const isText = ({ kind }: Piece) => kind === "text" || kind === "space";

function piecesOf(node: XmlNode, paragraphs: Paragraphs): Piece[] {
  const { start, end } = node;
  if (node.kind === "text") return readPieces(paragraphs.part.source, node, ODF_TEXT);
  if (node.kind !== "element") return [{ kind: "atom", start, end, silent: node.kind !== "cdata" }];
  if (node.name === "text:s") return [{ kind: "text", start, end, text: spacesOf(node) }];
  const base = node.name === "text:ruby" ? findChild(node, "ruby-base") : undefined;
  if (!base && !WRAPPERS.has(node.name))
    return [{ kind: "atom", start, end, silent: SILENT.test(node.name) }];

  const holder = base ?? node;
  const content = { start: holder.contentStart, end: holder.contentEnd };
  const span: Span = { kind: "span", start, end, content, children: childPieces(holder, paragraphs) };
  // A phonetic guide is not true of the translation.
  if (base) return [{ ...span, close: "</text:ruby-base><text:ruby-text/></text:ruby>" }];
  if (node.name !== "text:span") return [span];
  const style = node.attributes["text:style-name"] ?? "";
  span.look = (paragraphs.looks.get(style) ?? style) + (node.attributes["text:class-names"] ?? "");
  return span.look === "" ? span.children : [span];
}

/** Neighbours that look alike become one span. */
function childPieces(parent: XmlElement, paragraphs: Paragraphs): Piece[] {
  const pieces: Piece[] = [];
  for (const piece of parent.children.flatMap((node) => piecesOf(node, paragraphs))) {
    const last = pieces.at(-1);
    if (
      piece.kind === "span" &&
      last?.kind === "span" &&
      last.end === piece.start &&
      lookOf(piece) &&
      lookOf(piece) === lookOf(last)
    ) {
      last.children.push(...piece.children);
      last.end = piece.end;
      last.content = { start: last.content.start, end: piece.content.end };
    } else pieces.push(piece);
  }
  // The translator must see a space as a space, whatever its formatting.
  const isSpace = (span: SpanPiece) =>
    lookOf(span) && span.children.every(isText) && plainText(span.children).trim() === "";
  return pieces.flatMap((piece) => (piece.kind === "span" && isSpace(piece) ? piece.children : piece));
}

/** A span whose look covers most of the words, if that is not the paragraph's own look. */
function dominantSpan(pieces: Piece[]): SpanPiece | undefined {
  // A full stop that has no span would take that look too.
  const isMark = (piece: Piece) => piece.kind === "text" && piece.text.trim() !== "" && !holdsWords(piece);
  const isBareWords = (piece: Piece | undefined) => piece?.kind === "text" && holdsWords(piece);
  const standsAlone = (index: number) => !isBareWords(pieces[index - 1]) && !isBareWords(pieces[index + 1]);
  if (pieces.some((piece, index) => isMark(piece) && standsAlone(index))) return undefined;
  const weights = new Map<string | undefined, number>();
  for (const piece of pieces.filter(holdsWords)) {
    weights.set(lookOf(piece), (weights.get(lookOf(piece)) ?? 0) + plainText([piece]).length);
  }
  const [look] = [...weights].sort((a, b) => b[1] - a[1])[0] ?? [];
  return pieces.find((piece): piece is SpanPiece => look !== undefined && lookOf(piece) === look);
}

/** Takes the tags off the dominant look, and puts empty ones around the words that have no span. */
function untag(pieces: Piece[], look: string | undefined): Piece[] {
  const untagged: Piece[] = [];
  let bare: Piece[] = [];
  const flush = () => {
    const content = { start: bare[0]?.start ?? 0, end: bare.at(-1)?.end ?? 0 };
    if (bare.some(holdsWords)) untagged.push({ kind: "span", ...content, content, children: bare });
    else untagged.push(...bare);
    bare = [];
  };
  for (const piece of pieces) {
    if (isText(piece)) {
      bare.push(piece);
      continue;
    }
    flush();
    const isPlain = piece.kind === "span" && lookOf(piece) === look && piece.children.every(isText);
    untagged.push(...(isPlain ? piece.children : [piece]));
  }
  flush();
  return untagged;
}

function elementsAround(parent: XmlElement, offset: number): XmlElement[] {
  const child = childElements(parent).find(({ start, end }) => start < offset && offset < end);
  return child ? [child, ...elementsAround(child, offset)] : [];
}

/** The slot can begin and end in different spans, whose tags between are replaced with the text. */
function balance(
  paragraph: XmlElement,
  range: Range,
  base: string | undefined,
  source: string,
): Partial<OdfTextSlot> {
  const [first, last] = [elementsAround(paragraph, range.start), elementsAround(paragraph, range.end)];
  const isEnclosed = first.length > 0 && first[0] === last[0];
  const closed = first.filter((element) => !last.includes(element)).reverse();
  const opened = last.filter((element) => !first.includes(element));
  const closing = closed.map(({ name }) => `</${name}>`).join("");
  const opening = opened.map(({ start, contentStart }) => source.slice(start, contentStart)).join("");
  if (base && !isEnclosed) return { base, around: [closing, opening] };
  return closing || opening ? { around: ["", closing + opening] } : {};
}

/** Adds the segment and slot of a `text:p` or `text:h`, and gives the segment's text. */
export function addParagraph(
  paragraph: XmlElement,
  paragraphs: Paragraphs,
  about: Pick<Segment, "context"> & { place: string },
): string | undefined {
  const { part, scope } = paragraphs;
  const pieces = childPieces(paragraph, paragraphs);
  const dominant = pieces.filter(holdsWords).length > 1 ? dominantSpan(pieces) : undefined;
  const run = buildRun(scope, dominant ? untag(pieces, lookOf(dominant)) : pieces);
  if (!run) return undefined;
  const { start, end, text, tags } = run;
  const base = dominant && part.source.slice(dominant.start, dominant.content.start);
  const segment = part.addSegment({ text, ...about });
  part.slots.push({
    kind: "odf-text",
    segment,
    start,
    end,
    ...(tags.length > 0 && { tags }),
    ...balance(paragraph, run, base, part.source),
  });
  return text;
}
