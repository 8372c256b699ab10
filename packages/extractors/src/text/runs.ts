import {
  InlineBuilder,
  type LineBreak,
  type ProseForm,
  type Range,
  type Segment,
  type SegmentContext,
  stripTags,
  type TagMarkup,
} from "@isoglot/model";
import { holdsWords, isVerbatim, type Piece, type SpanPiece } from "./pieces.js";
import { addSegment, addSlot, type Scope } from "./scope.js";
import { describeAtoms } from "./stands-for.js";

/** A stretch of running text, ready to be a segment. */
export interface Run extends Range {
  text: string;
  tags: TagMarkup[];
  breaks: LineBreak[];
  spellings: Record<string, string>;
}

const MAX_HEADING_CONTEXT = 120;

function isPadding(piece: Piece): boolean {
  if (piece.kind === "span") return piece.children.every(isPadding);
  if (piece.kind === "text") return piece.text.trim() === "" && !piece.isDropped;
  return piece.kind === "space" || Boolean(piece.silent);
}

/** Leaves out what stands around the words: space, silent atoms, and a span that covers all of them. */
function trim(pieces: readonly Piece[]): Piece[] {
  const wanted = (piece: Piece) => !isPadding(piece);
  const kept = pieces.slice(pieces.findIndex(wanted), pieces.findLastIndex(wanted) + 1);
  const first = kept[0];
  if (kept.length === 1 && first?.kind === "span" && first.close === undefined) return trim(first.children);
  if (first?.kind === "text") {
    const text = first.text.trimStart();
    kept[0] = { ...first, text, start: isVerbatim(first) ? first.end - text.length : first.start };
  }
  const last = kept.at(-1);
  if (last?.kind === "text") {
    const text = last.text.trimEnd();
    kept[kept.length - 1] = { ...last, text, end: isVerbatim(last) ? last.start + text.length : last.end };
  }
  return kept;
}

/** Nothing, where the pieces hold no word. */
export function buildRun(
  scope: Pick<Scope, "text" | "locate">,
  untrimmed: readonly Piece[],
): Run | undefined {
  if (!untrimmed.some(holdsWords)) return undefined;
  const pieces = trim(untrimmed);
  const builder = new InlineBuilder<TagMarkup>((literal) => literal);
  const markup = (start: number, end: number): [number, number] => [scope.locate(start), scope.locate(end)];
  const breaks: LineBreak[] = [];
  const spellings: Record<string, string> = {};
  let length = 0;

  function addSpan(span: SpanPiece): void {
    const close = span.close ?? markup(span.content.end, span.end);
    builder.open({ open: markup(span.start, span.content.start), close });
    span.children.forEach(add);
    builder.close();
  }

  function add(piece: Piece): void {
    if (piece.kind === "text") {
      const written = scope.text.slice(piece.start, piece.end);
      const isSpelling = written !== piece.text && !piece.isDropped;
      if (isSpelling && /^\S$|^[^ \t\r\n]$/u.test(piece.text)) spellings[piece.text] ??= written;
      builder.text(piece.text);
      length += piece.text.length;
    } else if (piece.kind === "space") {
      if (piece.wraps) breaks.push([length, markup(piece.start, piece.end)]);
      builder.text(" ");
      length++;
    } else if (piece.kind === "span" && holdsWords(piece)) addSpan(piece);
    else builder.atom(markup(piece.start, piece.end));
  }

  pieces.forEach(add);
  const [start, end] = [pieces[0]?.start ?? 0, pieces.at(-1)?.end ?? 0];
  const shares = breaks.map(([offset, written]): LineBreak => [offset / length, written]);
  return { start, end, breaks: shares, spellings, ...builder.finish() };
}

/** Makes a segment and its slot of running text. */
export function addRun(
  scope: Scope,
  pieces: readonly Piece[],
  form: ProseForm,
  context?: SegmentContext,
): Segment | undefined {
  const run = buildRun(scope, pieces);
  if (!run) return undefined;
  const { start, end, text, tags, breaks, spellings } = run;
  const source = scope.collection.text;
  const standsFor = describeAtoms(tags, (markup) =>
    typeof markup === "string" ? markup : source.slice(...markup),
  );
  const segment = addSegment(scope, start, text, { ...context, standsFor });
  if (context?.role === "heading") scope.collection.heading = stripTags(text).slice(0, MAX_HEADING_CONTEXT);
  addSlot(scope, {
    kind: "prose",
    segment: segment.id,
    start,
    end,
    ...form,
    // A list that has grown keeps room for many more items, and a document keeps thousands of these.
    ...(tags.length > 0 && { tags: tags.slice() }),
    ...(breaks.length > 0 && { breaks }),
    ...(Object.keys(spellings).length > 0 && { spellings }),
    ...(scope.within && { within: scope.within }),
  });
  return segment;
}
