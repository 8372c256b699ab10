import { messageOf } from "@isoglot/model";
import { GlobalWorkerOptions, getDocument, type PDFDocumentProxy } from "pdfjs-dist/legacy/build/pdf.mjs";
import workerUrl from "pdfjs-dist/legacy/build/pdf.worker.min.mjs?url";
import { useEffect, useRef, useState } from "react";
import { Notice, Waiting } from "../ui/states";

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

/** A page holds pixels only while it is near the screen. */
function Page({ pdf, shape, number, label }: OpenPdf & { number: number; label: string }) {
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

  return (
    <figure style={{ gridRow: number }}>
      <canvas
        ref={canvas}
        className="sheet"
        role="img"
        aria-label={`${label}, page ${number}`}
        aria-busy={state === "blank"}
        style={{ aspectRatio: shape }}
      />
      <figcaption>
        {number} / {pdf.numPages}
        {state instanceof Error && ` cannot be drawn: ${state.message}`}
      </figcaption>
    </figure>
  );
}

export default function PdfPages({ blob, label }: { blob: Blob; label: string }) {
  const [opened, setOpened] = useState<OpenPdf | Error>();

  useEffect(() => {
    const loading = blob.arrayBuffer().then((data) => getDocument({ data, ...PDF_OPTIONS }));
    async function open(): Promise<OpenPdf> {
      const pdf = await (await loading).promise;
      const { width, height } = (await pdf.getPage(1)).getViewport({ scale: 1 });
      return { pdf, shape: width / height };
    }
    open().then(setOpened, setOpened);
    return () => void loading.then((task) => task.destroy());
  }, [blob]);

  if (!opened) return <Waiting>Opening the pages…</Waiting>;
  if (!("pdf" in opened)) {
    const why = opened.name === "PasswordException" ? "it has a password." : opened.message;
    return <Notice tone="info">The file cannot be shown here: {why}</Notice>;
  }
  const numbers = Array.from({ length: opened.pdf.numPages }, (_, index) => index + 1);
  return numbers.map((number) => <Page key={number} {...opened} number={number} label={label} />);
}
