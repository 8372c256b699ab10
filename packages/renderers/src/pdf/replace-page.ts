import type { PDFDict, PDFPage, PDFRawStream } from "@cantoo/pdf-lib";
import type { PdfFrame, PdfPage } from "@isoglot/model";
import { type Flows, fitPage } from "@isoglot/page/fitting";
import type { Glyph, Marking, PdfiumDocument } from "@isoglot/page/pdf";
import { Canvas } from "./canvas.js";
import type { PdfBlock } from "./compose.js";
import { type Drawing, drawBlock, type LinkBoxes } from "./draw-block.js";
import type { EmbeddedFonts } from "./embedded-fonts.js";
import type { LinkMove } from "./links.js";
import { type FormCache, isolate, type Removal, removeContent } from "./remove-content.js";
import { Resources } from "./resources.js";
import { readSourcePage, type SourcePage, selectedIn } from "./source-pages.js";
import { compressedStream } from "./syntax.js";

/** What the pages of one rendering share. */
export interface Press {
  pages: PDFPage[];
  viewer: PdfiumDocument;
  flows: Flows<PdfBlock>;
  fonts: EmbeddedFonts;
  forms: FormCache;
}

/** New content for a page. It is put in place only at the end, since other pages may still cut from the old. */
export interface PageEdit {
  content: PDFRawStream;
  resources: PDFDict;
  links: LinkMove[];
}

function structureOf({ show }: Glyph): Marking | undefined {
  let { marking } = show;
  while (marking && !marking.structure) marking = marking.parent;
  return marking;
}

/** New text stays in the layer of the old, and takes its place in the structure tree where it leaves that empty. */
function drawMarked(
  drawing: Drawing,
  first: Glyph | undefined,
  vacated: Set<Marking | undefined>,
  removal: Removal,
  draw: () => void,
): void {
  const { canvas } = drawing;
  const openers: string[] = [];
  const layer = first?.show.marking?.layer;
  if (layer) openers.push(`/OC ${canvas.resources.nameOf("Properties", layer)} BDC`);
  const tagged = first && structureOf(first);
  if (tagged?.structure && !tagged.stream.form && vacated.delete(tagged)) {
    removal.untagged.add(tagged);
    openers.push(`/${tagged.structure.tag}<</MCID ${tagged.structure.id}>>BDC`);
  }
  for (const opener of openers) canvas.write(opener);
  draw();
  for (const _ of openers) canvas.write("EMC");
}

/** Removes the old words of a page's translated frames, and sets the new ones. Nothing, if it has none. */
export async function replacePage(
  press: Press,
  layout: PdfPage,
  scales?: ReadonlyMap<PdfFrame, number>,
): Promise<PageEdit | undefined> {
  const { index, frames, scan } = layout;
  const blocks = frames.flatMap((frame) => press.flows.blockFor(frame) ?? []);
  if (blocks.length === 0) return undefined;
  const sources = new Map<number, SourcePage>();
  for (const page of new Set([
    index,
    ...blocks.flatMap(({ parts }) => parts.flatMap(({ cutting }) => cutting?.page ?? [])),
  ])) {
    sources.set(page, await readSourcePage(press.pages[page] as PDFPage));
  }
  const source = sources.get(index) as SourcePage;
  const old = new Map(blocks.map(({ frame }) => [frame, selectedIn(source, frame)]));
  const stale = selectedIn(source, { glyphs: scan?.staleGlyphs ?? [], graphics: [] });
  const glyphs = [...old.values(), stale].flatMap((each) => each.glyphs);
  const removal: Removal = {
    glyphs,
    graphics: [...old.values()].flatMap((each) => each.graphics),
    untagged: new Set(),
  };
  const vacated = new Set(glyphs.map(structureOf));
  const removed = new Set(glyphs);
  for (const glyph of source.glyphs) if (!removed.has(glyph)) vacated.delete(structureOf(glyph));

  const resources = new Resources((press.pages[index] as PDFPage).doc.context, source.root.resources);
  const canvas = new Canvas(resources);
  const drawing = { canvas, fonts: press.fonts, sources };
  const regions = blocks.flatMap(({ frame }) => frame.region ?? []);
  if (scan && regions.length > 0) {
    const { coverScan } = await import("./cover-scan.js");
    await coverScan(
      canvas,
      { viewer: press.viewer, page: press.pages[index] as PDFPage, index, scan },
      regions,
    );
  }
  const order = new Map(frames.map((frame, place) => [frame, place]));
  const placed = fitPage(frames, press.flows, scales)
    .flatMap((stack) => stack.placed)
    .sort((a, b) => (order.get(a.block.frame) ?? 0) - (order.get(b.block.frame) ?? 0));
  const linkBoxes: LinkBoxes = new Map();
  for (const each of placed) {
    // A hidden text layer may be in a layer that is switched off.
    const first = each.block.frame.region ? undefined : old.get(each.block.frame)?.glyphs[0];
    drawMarked(drawing, first, vacated, removal, () => drawBlock(drawing, each, linkBoxes));
  }
  const remainder = isolate(source, removeContent(source, removal, resources, press.forms));
  return {
    content: compressedStream(resources.dict.context, remainder + canvas.finish()),
    resources: resources.dict,
    links: [...linkBoxes.values()].map((move) => ({ ...move, page: index })),
  };
}
