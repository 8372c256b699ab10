import { PDFName, type PDFRef } from "@cantoo/pdf-lib";
import type { Box } from "@isoglot/model";
import { heightOf, widthOf } from "@isoglot/page/geometry";
import type { ContentStream, Glyph, Graphic, Marking, PageContent, Show, Site } from "@isoglot/page/pdf";
import { Resources } from "./resources.js";
import type { SourcePage } from "./source-pages.js";
import { compressedStream, hexOf, numeral, numerals } from "./syntax.js";

interface Edit {
  start: number;
  end: number;
  text: string;
}

export interface Removal {
  glyphs: Glyph[];
  graphics: Graphic[];
  /** Marked content whose place in the structure tree has gone to the new text. */
  untagged: Set<Marking>;
}

/** Edited forms by their content, so that a running head stays one object for all pages. */
export type FormCache = Map<object, Map<string, PDFRef>>;

/** Each glyph that goes leaves its advance behind, so that whatever follows stays where it was. */
function withoutGlyphs(show: Show, gone: Map<number, Glyph>, isContinued: boolean): string {
  let [operand, shift] = ["", 0];
  for (const [index, item] of show.items.entries()) {
    const glyph = gone.get(index);
    if (typeof item === "number") shift += item;
    else if (glyph) shift += glyph.displacement;
    else {
      operand += `${shift ? numeral(shift, 4) : ""}<${hexOf(item)}>`;
      shift = 0;
    }
  }
  if (isContinued && shift) operand += numeral(shift, 4);
  return show.prelude + (operand && `[${operand.replaceAll("><", "")}]TJ`);
}

function editsOf(page: SourcePage, { glyphs, graphics, untagged }: Removal): Map<ContentStream, Edit[]> {
  const edits = new Map<ContentStream, Edit[]>();
  const replace = ({ stream, start, end }: Site, text: string) => {
    if (!edits.get(stream)?.push({ start, end, text })) edits.set(stream, [{ start, end, text }]);
  };
  const gone = new Map<Show, Map<number, Glyph>>();
  for (const glyph of glyphs)
    gone.set(glyph.show, (gone.get(glyph.show) ?? new Map()).set(glyph.item, glyph));
  const markings = new Set(untagged);
  for (const [index, show] of page.shows.entries()) {
    const items = gone.get(show);
    if (!items) continue;
    const next = page.shows[index + 1];
    replace(show, withoutGlyphs(show, items, next !== undefined && !next.textMatrix));
    for (let { marking } = show; marking; marking = marking.parent) {
      // Readers would go on extracting the old words from it.
      if (marking.actualText !== undefined) markings.add(marking);
    }
  }
  for (const marking of markings) {
    const structure = untagged.has(marking) ? undefined : marking.structure;
    replace(marking, structure ? `/${structure.tag}<</MCID ${structure.id}>>BDC` : "/Span BMC");
  }
  for (const graphic of new Set(graphics)) replace(graphic, "");
  return edits;
}

function applyEdits(source: string, edits: Edit[]): string {
  const parts: string[] = [];
  let position = 0;
  for (const { start, end, text } of edits.sort((a, b) => a.start - b.start)) {
    parts.push(source.slice(position, start), text);
    position = end;
  }
  return [...parts, source.slice(position)].join(" ");
}

/** A form with no resources of its own uses those of its caller. */
function namesUsedBy({ name, stream }: ContentStream["calls"][number], caller: ContentStream): string[] {
  const borrows = stream !== undefined && stream.resources === caller.resources;
  return [name, ...(borrows ? stream.calls.flatMap((call) => namesUsedBy(call, stream)) : [])];
}

/** A form may be drawn many times and by many pages, so each use that changes gets a copy. */
function rewrite(
  stream: ContentStream,
  edits: Map<ContentStream, Edit[]>,
  resources: Resources,
  cache: FormCache,
): string | undefined {
  const own = edits.get(stream) ?? [];
  const used = new Set<PDFName>();
  for (const call of stream.calls) {
    const copy = call.stream && copyForm(call.stream, edits, cache);
    if (copy) own.push({ ...call, text: `${resources.nameOf("XObject", copy)} Do` });
    else for (const name of namesUsedBy(call, stream)) used.add(PDFName.of(name));
  }
  if (own.length === 0) return undefined;
  // A form that nothing names any more is dropped from the file, and the old words with it.
  resources.keepOnly(used);
  return applyEdits(stream.source, own);
}

function copyForm(
  stream: ContentStream,
  edits: Map<ContentStream, Edit[]>,
  cache: FormCache,
): PDFRef | undefined {
  const { form } = stream;
  if (!form) return undefined;
  const { context } = form.dict;
  const resources = new Resources(context, stream.resources);
  const source = rewrite(stream, edits, resources, cache);
  if (source === undefined) return undefined;
  const copies = cache.get(form) ?? new Map<string, PDFRef>();
  cache.set(form, copies);
  const key = `${resources.dict}${source}`;
  const known = copies.get(key);
  if (known) return known;
  const copy = compressedStream(context, source);
  for (const [name, value] of form.dict.entries()) {
    if (!["/Filter", "/DecodeParms", "/Length"].includes(name.asString())) copy.dict.set(name, value);
  }
  copy.dict.set(PDFName.of("Resources"), resources.dict);
  const ref = context.register(copy);
  copies.set(key, ref);
  return ref;
}

/** The page's operators without some of what they drew. Every other operator keeps its bytes. */
export function removeContent(
  page: SourcePage,
  removal: Removal,
  resources: Resources,
  cache: FormCache,
): string {
  return rewrite(page.root, editsOf(page, removal), resources, cache) ?? page.root.source;
}

/** Operators after these start from a fresh graphics state, whatever the page left open. */
export function isolate({ closing, surplusRestores }: PageContent, operators: string, setUp = ""): string {
  return `q ${setUp}${"q ".repeat(surplusRestores)}\n${operators}\n${closing}Q\n`;
}

/** A page's own operators, for a page that grows: what lay beyond its edges stays out of sight. */
export function clippedToPage(content: PageContent, box: Box): string {
  return isolate(
    content,
    content.root.source,
    `${numerals([box.left, -box.bottom, widthOf(box), heightOf(box)])} re W n `,
  );
}
