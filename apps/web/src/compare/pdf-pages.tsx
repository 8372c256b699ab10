import { messageOf } from "@isoglot/model";
import { GlobalWorkerOptions, getDocument, type PDFDocumentProxy } from "pdfjs-dist/legacy/build/pdf.mjs";
import workerUrl from "pdfjs-dist/legacy/build/pdf.worker.min.mjs?url";
import { useEffect, useRef, useState } from "react";
import { Notice, Waiting } from "../ui/states";
import { locateSpot, segmentAt } from "./locate-in-pdf";
import { MarkedSheet } from "./marked-sheet";
import type { Outline, Pointing } from "./pointing";

GlobalWorkerOptions.workerSrc = workerUrl;

const dataUrl = (folder: string) => new URL(`pdf/${folder}/`, document.baseURI).href;

const PDF_OPTIONS = {
  cMapUrl: dataUrl("cmaps"),
  wasmUrl: dataUrl("wasm"),
  standardFontDataUrl: dataUrl("standard_fonts"),
  isEvalSupported: false,
};

/** In pixels. A very long page is drawn coarser than the screen. */
const MOST_HEIGHT = 6000;

interface OpenPdf {
  pdf: PDFDocumentProxy;
  /** Of the first page. It stands for each page until that has been drawn. */
  shape: number;
}

async function drawPage(
  pdf: PDFDocumentProxy,
  number: number,
  canvas: HTMLCanvasElement,
  signal: AbortSignal,
) {
  const page = await pdf.getPage(number);
  signal.throwIfAborted();
  const { width, height } = page.getViewport({ scale: 1 });
  const sharp = (canvas.clientWidth * devicePixelRatio) / width;
  const viewport = page.getViewport({ scale: Math.min(sharp, MOST_HEIGHT / height) });
  Object.assign(canvas, { width: viewport.width, height: viewport.height });
  canvas.style.aspectRatio = String(width / height);
  const drawing = page.render({ canvas, viewport });
  signal.addEventListener("abort", () => drawing.cancel());
  await drawing.promise;
  page.cleanup();
}

interface PageProps extends OpenPdf {
  number: number;
  label: string;
  pointing: Pointing;
  outlines?: readonly Outline[];
}

/** A page holds pixels only while it is near the screen. */
function Page({ pdf, shape, number, label, pointing, outlines }: PageProps) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [state, setState] = useState<"blank" | "drawn" | Error>("blank");

  useEffect(() => {
    const element = canvas.current;
    if (!element) return;
    let drawing = new AbortController();
    const watcher = new IntersectionObserver(
      (entries) => {
        drawing.abort();
        setState("blank");
        Object.assign(element, { width: 1, height: 1 });
        if (!entries.at(-1)?.isIntersecting) return;
        drawing = new AbortController();
        const { signal } = drawing;
        drawPage(pdf, number, element, signal).then(
          () => setState("drawn"),
          (error: unknown) => signal.aborted || setState(new Error(messageOf(error))),
        );
      },
      { rootMargin: "100% 0px" },
    );
    // Watching afresh draws the page, at first and at each new width.
    let drawnWidth = 0;
    const sizer = new ResizeObserver(() => {
      if (element.clientWidth === drawnWidth) return;
      drawnWidth = element.clientWidth;
      watcher.disconnect();
      watcher.observe(element);
    });
    sizer.observe(element);
    return () => {
      sizer.disconnect();
      watcher.disconnect();
      drawing.abort();
    };
  }, [pdf, number]);

  async function choose(x: number, y: number) {
    const segment = await segmentAt(pdf, pointing, number, x, y);
    if (segment) pointing.onChoose(segment);
  }

  return (
    <figure style={{ gridRow: number }}>
      <MarkedSheet outlines={outlines} onPoint={choose}>
        <canvas
          ref={canvas}
          className="sheet"
          role="img"
          aria-label={`${label}, page ${number}`}
          aria-busy={state === "blank"}
          style={{ aspectRatio: shape }}
        />
      </MarkedSheet>
      <figcaption>
        {number} / {pdf.numPages}
        {state instanceof Error && ` cannot be drawn: ${state.message}`}
      </figcaption>
    </figure>
  );
}

function Pages({ label, pointing, ...opened }: OpenPdf & { label: string; pointing: Pointing }) {
  const { pdf } = opened;
  const [found, setFound] = useState<Awaited<ReturnType<typeof locateSpot>>>();

  useEffect(() => {
    let isCurrent = true;
    // It fails only where the file has been closed, or a page is damaged and says so itself.
    if (pointing.spot)
      locateSpot(pdf, pointing).then(
        (located) => isCurrent && setFound(located),
        () => undefined,
      );
    return () => {
      isCurrent = false;
    };
  }, [pdf, pointing]);

  const numbers = Array.from({ length: pdf.numPages }, (_, index) => index + 1);
  return numbers.map((number) => {
    const own = found?.outlines.filter(({ page }) => page === number);
    const outlines = number === found?.page || own?.length ? own : undefined;
    return <Page key={number} {...opened} {...{ number, label, pointing, outlines }} />;
  });
}

export default function PdfPages({
  blob,
  label,
  pointing,
}: {
  blob: Blob;
  label: string;
  pointing: Pointing;
}) {
  const [opened, setOpened] = useState<OpenPdf | Error>();

  useEffect(() => {
    const loading = blob.arrayBuffer().then((data) => getDocument({ data, ...PDF_OPTIONS }));
    async function open(): Promise<OpenPdf> {
      const pdf = await (await loading).promise;
      const { width, height } = (await pdf.getPage(1)).getViewport({ scale: 1 });
      return { pdf, shape: width / height };
    }
    // A file that has been replaced meanwhile is closed, and its outcome may come after the new one's.
    let isCurrent = true;
    const show = (outcome: OpenPdf | Error) => isCurrent && setOpened(outcome);
    open().then(show, show);
    return () => {
      isCurrent = false;
      setOpened(undefined);
      loading.then((task) => task.destroy());
    };
  }, [blob]);

  if (!opened) return <Waiting>Opening the pages…</Waiting>;
  if (!("pdf" in opened)) {
    const why = opened.name === "PasswordException" ? "it has a password." : opened.message;
    return <Notice tone="info">The file cannot be shown here: {why}</Notice>;
  }
  return <Pages {...opened} label={label} pointing={pointing} />;
}
