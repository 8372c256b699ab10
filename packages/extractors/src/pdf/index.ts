import { setImmediate } from "node:timers/promises";
import type { PDFPage } from "@cantoo/pdf-lib";
import {
  type ExtractContext,
  type Extraction,
  type Extractor,
  IsoglotError,
  messageOf,
  type PdfLayout,
  type Warning,
} from "@isoglot/model";
import { type Answers, describeDoubts, settleDoubts } from "@isoglot/page/blocks";
import { shareOf } from "@isoglot/page/geometry";
import type { PageContent } from "@isoglot/page/pdf";
import { labelsOf, type OpenPdf, PdfiumDocument, probeFonts, readContent, withPdf } from "@isoglot/page/pdf";
import { withPdfPictures } from "./inner-pictures.js";
import { reportOmissions } from "./omissions.js";
import { choosePages } from "./page-ranges.js";
import { type PageReading, readPage } from "./read-page.js";
import { labelSegments, toSegments } from "./segments.js";

/** Fonts are probed once for this many pages, whose content is in memory together. */
const PAGES_AT_ONCE = 16;
/** Enough to keep its threads busy. Each is a large picture in memory. */
const PAGES_IN_OCR = 2;

async function readPages(pdf: OpenPdf, indices: number[], context: ExtractContext) {
  const readings: PageReading[] = [];
  const failures: { index: number; cause: string }[] = [];
  const attempt = async <Result>(index: number, work: () => Result | Promise<Result>) => {
    await setImmediate();
    context.signal?.throwIfAborted();
    try {
      return await work();
    } catch (error) {
      // A missing pack or a cancellation is no fault of the page.
      if (error instanceof IsoglotError || context.signal?.aborted) throw error;
      failures.push({ index, cause: messageOf(error) });
      return undefined;
    }
  };

  let language = context.from;
  const { ocr_pages } = context.settings;
  const forced = new Set(ocr_pages ? choosePages(ocr_pages, pdf.pages.length, "ocr_pages") : []);
  const read = (index: number, content: PageContent, answers?: Answers) =>
    readPage(pdf, index, content, { ...context, from: language }, { byOcr: forced.has(index), answers });

  /** One question for all the pages in hand. Those that it tells something about are read again. */
  async function settle(contents: ReadonlyMap<number, PageContent>): Promise<void> {
    const unsure = readings.filter(({ layout, doubts }) => contents.has(layout.index) && doubts.length > 0);
    // Showing what would be sent costs nothing.
    if (context.targets.length === 0) return;
    const answers = await settleDoubts(
      unsure.flatMap(({ doubts }) => doubts),
      context.services,
    );
    if (!answers) return;
    for (const reading of unsure) {
      const { index } = reading.layout;
      const changes = reading.doubts.some(answers);
      Object.assign(
        reading,
        changes ? await read(index, contents.get(index) as PageContent, answers) : { doubts: [] },
      );
    }
  }

  for (let start = 0; start < indices.length; start += PAGES_AT_ONCE) {
    const contents = new Map<number, PageContent>();
    for (const index of indices.slice(start, start + PAGES_AT_ONCE)) {
      const content = await attempt(index, () => readContent(pdf.pages[index] as PDFPage));
      if (content) contents.set(index, content);
    }
    // If a font is damaged, each page tries again, and only those that use it fail.
    const shows = [...contents.values()].flatMap((content) => content.shows);
    await probeFonts(shows, "everything").catch(() => undefined);
    const waiting = [...contents];
    while (waiting.length > 0) {
      // OCR finds the language on one page, and can then work on several.
      const batch = waiting.splice(0, language ? PAGES_IN_OCR : 1);
      const outcomes = await Promise.allSettled(
        batch.map(([index, content]) => attempt(index, () => read(index, content))),
      );
      for (const outcome of outcomes) {
        if (outcome.status === "rejected") throw outcome.reason;
        if (outcome.value) readings.push(outcome.value);
        language ??= outcome.value?.language;
      }
      const done = readings.length + failures.length;
      context.onProgress?.({ stage: "extract", done, total: indices.length, detail: "pages" });
    }
    await settle(contents);
  }
  return { readings, failures };
}

async function extractFrom(pdf: OpenPdf, context: ExtractContext): Promise<Extraction<PdfLayout>> {
  const { readings, failures } = await readPages(
    pdf,
    choosePages(context.settings.pages, pdf.pages.length),
    context,
  );
  const [failure] = failures;
  if (failure && failures.length === pdf.pages.length) {
    throw new IsoglotError(
      "corrupt-file",
      `The PDF is damaged: no page can be read. Page ${failure.index + 1} cannot, because ${failure.cause}.`,
    );
  }
  const passages = readings.flatMap((reading) => reading.passages);
  const { segments, paragraphs } = toSegments(passages, context.settings.layout === "numbered");
  const pages = readings.map(({ layout }) => layout);
  const warnings = [
    ...failures.map(
      ({ index, cause }): Warning => ({
        code: "page-failed",
        message: `The page was kept as it is, because ${cause}.`,
        place: `page ${index + 1}`,
      }),
    ),
    ...readings.flatMap((reading) => reading.warnings),
    ...readings.flatMap(({ doubts, layout }) =>
      describeDoubts(doubts).map((warning) => ({ ...warning, place: `page ${layout.index + 1}` })),
    ),
    ...reportOmissions(readings.map(({ layout, omissions }) => ({ index: layout.index, omissions }))),
  ];
  const mostlyScanned = shareOf(passages, ({ fromOcr }) => fromOcr) > 0.5;
  if (pdf.repaired)
    warnings.unshift({ code: "file-repaired", message: "The PDF was damaged, and has been repaired." });
  const extraction: Extraction<PdfLayout> = {
    segments: [...segments, ...labelSegments(labelsOf(pdf.document))],
    layout: { kind: "page", medium: "pdf", pages, paragraphs },
    warnings,
    language: mostlyScanned ? readings.find(({ language }) => language)?.language : undefined,
  };
  // Drops what is undefined, and digits far finer than any print.
  return JSON.parse(
    JSON.stringify(extraction, (_, value) =>
      typeof value === "number" ? Math.round(value * 1e4) / 1e4 : value,
    ),
  );
}

export const extractor: Extractor<PdfLayout> = {
  extract: (bytes, context) =>
    withPdf(bytes, context.settings.password, async (pdf) =>
      withPdfPictures(await extractFrom(pdf, context), pdf, context),
    ),

  async verify(bytes) {
    const viewer = await PdfiumDocument.open(bytes);
    const sound = viewer.pageCount > 0 && viewer.api.FPDF_DocumentHasValidCrossReferenceTable(viewer.handle);
    viewer.close();
    if (!sound) throw new Error("its table of objects is damaged");
  },
};
