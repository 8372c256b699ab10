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
import type { PageContent } from "@isoglot/platform/pdf/content";
import { labelsOf } from "@isoglot/platform/pdf/labels";
import { type OpenPdf, withPdf } from "@isoglot/platform/pdf/open";
import { PdfiumDocument } from "@isoglot/platform/pdf/pdfium";
import { probeFonts } from "@isoglot/platform/pdf/probe-fonts";
import { readContent } from "@isoglot/platform/pdf/read-content";
import { choosePages } from "./page-ranges.js";
import { type PageReading, readPage } from "./read-page.js";
import { labelSegments, toSegments } from "./segments.js";

/** Fonts are probed once for this many pages, whose content is in memory together. */
const PAGES_AT_ONCE = 16;

async function readPages(pdf: OpenPdf, indices: number[], context: ExtractContext) {
  const readings: PageReading[] = [];
  const failures: Warning[] = [];
  const attempt = async <Result>(index: number, work: () => Result | Promise<Result>) => {
    await setImmediate();
    context.signal?.throwIfAborted();
    try {
      return await work();
    } catch (error) {
      // A missing pack or a cancellation is no fault of the page.
      if (error instanceof IsoglotError || context.signal?.aborted) throw error;
      const message = `The page was kept as it is, because ${messageOf(error)}.`;
      failures.push({ code: "page-failed", message, place: `page ${index + 1}` });
      return undefined;
    }
  };

  let language = context.from;
  for (let start = 0; start < indices.length; start += PAGES_AT_ONCE) {
    const contents = new Map<number, PageContent>();
    for (const index of indices.slice(start, start + PAGES_AT_ONCE)) {
      const content = await attempt(index, () => readContent(pdf.pages[index] as PDFPage));
      if (content) contents.set(index, content);
    }
    await probeFonts(
      [...contents.values()].flatMap(({ shows }) => shows),
      "everything",
    );
    for (const [index, content] of contents) {
      const reading = await attempt(index, () =>
        readPage(pdf, index, content, { ...context, from: language }),
      );
      if (reading) readings.push(reading);
      language ??= reading?.language;
      context.onProgress?.({
        stage: "extract",
        done: readings.length + failures.length,
        total: indices.length,
        detail: "pages",
      });
    }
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
      `The PDF is damaged: no page can be read (${failure.place}: ${failure.message})`,
    );
  }
  const { segments, paragraphs } = toSegments(readings.flatMap(({ passages }) => passages));
  const pages = readings.map(({ index, passages }) => ({
    index,
    frames: passages.map(({ frame }) => frame),
  }));
  const warnings = [...failures, ...readings.flatMap((reading) => reading.warnings)];
  if (pdf.repaired)
    warnings.unshift({ code: "file-repaired", message: "The PDF was damaged, and has been repaired." });
  const extraction: Extraction<PdfLayout> = {
    segments: [...segments, ...labelSegments(labelsOf(pdf.document))],
    layout: { kind: "page", medium: "pdf", pages, paragraphs },
    warnings,
  };
  // Drops what is undefined, and digits far finer than any print.
  return JSON.parse(
    JSON.stringify(extraction, (_, value) =>
      typeof value === "number" ? Math.round(value * 1e4) / 1e4 : value,
    ),
  );
}

export const extractor: Extractor<PdfLayout> = {
  extract: (bytes, context) => withPdf(bytes, context.settings.password, (pdf) => extractFrom(pdf, context)),

  async verify(bytes) {
    const viewer = await PdfiumDocument.open(bytes);
    const sound = viewer.pageCount > 0 && viewer.api.FPDF_DocumentHasValidCrossReferenceTable(viewer.handle);
    viewer.close();
    if (!sound) throw new Error("its table of objects is damaged");
  },
};
