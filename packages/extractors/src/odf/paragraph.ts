import type { OdfTextSlot, Range, TagMarkup } from "@isoglot/model";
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
import { isCodeParagraph } from "../typed/code.js";
import { joinTypedLines, type Line } from "../typed/lines.js";
import { startsItem } from "../typed/markers.js";
import type { OdfPart } from "./part.js";
import type { TextLooks } from "./text-looks.js";
import {
  keepMarker,
  keepSigns,
  looksOfWords,
  type StyledSpan,
  splitColumns,
  withoutHidden,
} from "./typed-pieces.js";

export interface Paragraphs {
  part: OdfPart;
  scope: Scope;
  looks: Map<string, string>;
  textLooks: TextLooks;
  skipHidden?: boolean;
}

/** A span that only formats has a look; a link has none. */
type Span = StyledSpan & { look?: string };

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
  span.states = paragraphs.textLooks.of("text", style);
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

/** A segment of a paragraph, with its slot. */
export interface Sentence {
  text: string;
  tags: TagMarkup[];
  slot: Omit<OdfTextSlot, "segment" | "tags">;
}

export interface OdfParagraph {
  /** The visible ones come first. */
  sentences: Sentence[];
  isCode?: boolean;
  /** Where it could be one line of a longer sentence. */
  line?: Line;
}

function sentenceOf(paragraph: XmlElement, pieces: Piece[], { part, scope }: Paragraphs): Sentence[] {
  const dominant = pieces.filter(holdsWords).length > 1 ? dominantSpan(pieces) : undefined;
  const run = buildRun(scope, dominant ? untag(pieces, lookOf(dominant)) : pieces);
  if (!run) return [];
  const { start, end, text, tags } = run;
  const base = dominant && part.source.slice(dominant.start, dominant.content.start);
  return [
    { text, tags, slot: { kind: "odf-text", start, end, ...balance(paragraph, run, base, part.source) } },
  ];
}

/** Finds the segments of a `text:p` or `text:h`. */
export function readParagraph(
  paragraph: XmlElement,
  paragraphs: Paragraphs,
  followsCode: boolean,
): OdfParagraph {
  const { part, textLooks, skipHidden } = paragraphs;
  const style = paragraph.attributes["text:style-name"];
  const look = textLooks.of("paragraph", style);
  if (look.isHidden && skipHidden) return { sentences: [] };
  const hidden: Piece[] = [];
  const pieces = withoutHidden(childPieces(paragraph, paragraphs), hidden);
  const words = looksOfWords(pieces, look);
  const shown = plainText(pieces);
  const isFixedPitch = (words.length > 0 ? words : [look]).every((each) => each.isFixedPitch);
  if (isFixedPitch && isCodeParagraph(shown, followsCode)) return { sentences: [], isCode: true };

  const columns = splitColumns(keepSigns(pieces, !isFixedPitch), part.source).map((column) =>
    keepMarker(column),
  );
  const notes = skipHidden ? [] : hidden.map((span) => [span]);
  const sentences = [...columns, ...notes].flatMap((own) => sentenceOf(paragraph, own, paragraphs));
  const [only] = sentences;
  // A frame or a note must not move to another paragraph.
  const holdsText =
    only &&
    /<(draw:|text:(note|tab|line-break)|office:)/.test(part.source.slice(only.slot.start, only.slot.end));
  if (!only || columns.length > 1 || hidden.length > 0 || holdsText) return { sentences };
  const [span, ...others] = pieces.filter(holdsWords);
  const spanLook = lookOf(others.length > 0 ? dominantSpan(pieces) : span);
  const isListed =
    paragraph.parent?.local === "list-item" && childElements(paragraph.parent)[0] === paragraph;
  const lineLook = [paragraph.name, textLooks.kindOf(style), spanLook].join();
  return { sentences, line: { text: only.text, look: lineLook, startsItem: isListed || startsItem(shown) } };
}

/** Adds the slots of a segment: one, or one for each line of a sentence. `addSegment` is given its text. */
export function addSentence(part: OdfPart, own: Sentence[], addSegment: (text: string) => string): void {
  const { text, tags, lines } = joinTypedLines(own);
  const segment = addSegment(text);
  for (const [index, { slot }] of own.entries())
    part.slots.push({
      ...slot,
      segment,
      ...(tags.length > 0 && { tags }),
      ...(own.length > 1 && { line: lines[index] }),
    });
}
