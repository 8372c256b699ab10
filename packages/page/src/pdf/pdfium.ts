import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import type { WrappedPdfiumModule } from "@embedpdf/pdfium";
import type { Raster } from "@isoglot/model";

export type Pdfium = WrappedPdfiumModule;

/** Of `FPDF_GetLastError`. */
const WRONG_PASSWORD = 4;
const UNKNOWN_SECURITY = 5;
/** Of `FPDF_SaveAsCopy`. */
const REMOVE_SECURITY = 3;
/** Of `FPDF_RenderPageBitmap`: RGBA rather than BGRA. */
const REVERSE_BYTE_ORDER = 0x10;
const WHITE = 0xffffffff;

let loading: Promise<Pdfium> | undefined;

async function startPdfium(): Promise<Pdfium> {
  const { init } = await import("@embedpdf/pdfium");
  const wasm = await readFile(createRequire(import.meta.url).resolve("@embedpdf/pdfium/pdfium.wasm"));
  const pdfium = await init({ wasmBinary: new Uint8Array(wasm).buffer });
  pdfium.PDFiumExt_Init();
  return pdfium;
}

/** Memory may grow in any call, so a view of it is never kept. */
function heapOf({ pdfium }: Pdfium): Uint8Array {
  return (pdfium as unknown as { HEAPU8: Uint8Array }).HEAPU8;
}

export class PdfiumRefusal extends Error {
  readonly reason: "password" | "security" | "format";

  constructor(code: number) {
    super("PDFium cannot open it");
    this.reason = code === WRONG_PASSWORD ? "password" : code === UNKNOWN_SECURITY ? "security" : "format";
  }
}

/** A document open in PDFium. It holds memory outside the garbage collector's reach, so close it. */
export class PdfiumDocument {
  readonly api: Pdfium;
  readonly handle: number;
  private readonly data: number;

  private constructor(api: Pdfium, handle: number, data: number) {
    this.api = api;
    this.handle = handle;
    this.data = data;
  }

  static async open(bytes: Uint8Array, password = ""): Promise<PdfiumDocument> {
    loading ??= startPdfium();
    const api = await loading;
    const data = api.pdfium.wasmExports.malloc(bytes.length);
    if (!data) throw new Error("it is too large to hold in memory");
    heapOf(api).set(bytes, data);
    const handle = api.FPDF_LoadMemDocument(data, bytes.length, password);
    if (handle) return new PdfiumDocument(api, handle, data);
    api.pdfium.wasmExports.free(data);
    throw new PdfiumRefusal(api.FPDF_GetLastError());
  }

  get pageCount(): number {
    return this.api.FPDF_GetPageCount(this.handle);
  }

  withPage<Result>(index: number, use: (page: number) => Result): Result {
    const page = this.api.FPDF_LoadPage(this.handle, index);
    if (!page) throw new Error("the page cannot be loaded");
    try {
      return use(page);
    } finally {
      this.api.FPDF_ClosePage(page);
    }
  }

  /** Calls a function that answers through a pointer to floats. */
  floats(count: number, fill: (pointer: number) => unknown): number[] {
    const pointer = this.api.pdfium.wasmExports.malloc(count * 4);
    heapOf(this.api).fill(0, pointer, pointer + count * 4);
    fill(pointer);
    const values = [...new Float32Array(heapOf(this.api).buffer, pointer, count)];
    this.api.pdfium.wasmExports.free(pointer);
    return values;
  }

  /** The page as it is shown, without annotations, in RGBA. */
  rasterise(index: number, width: number, height: number): Raster {
    const { api } = this;
    return this.withPage(index, (page) => {
      const bitmap = api.FPDFBitmap_Create(width, height, 1);
      if (!bitmap) throw new Error("the page is too large to draw");
      api.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, WHITE);
      api.FPDF_RenderPageBitmap(bitmap, page, 0, 0, width, height, 0, REVERSE_BYTE_ORDER);
      const start = api.FPDFBitmap_GetBuffer(bitmap);
      const pixels = heapOf(api).slice(start, start + width * height * 4);
      api.FPDFBitmap_Destroy(bitmap);
      return { data: pixels, width, height };
    });
  }

  /** The same document, decrypted and with a sound structure. */
  rewrite(): Uint8Array {
    const { api } = this;
    const writer = api.PDFiumExt_OpenFileWriter();
    try {
      if (!api.FPDF_SaveAsCopy(this.handle, writer, REMOVE_SECURITY))
        throw new Error("it cannot be rewritten");
      const size = api.PDFiumExt_GetFileWriterSize(writer);
      const pointer = api.pdfium.wasmExports.malloc(size);
      api.PDFiumExt_GetFileWriterData(writer, pointer, size);
      const bytes = heapOf(api).slice(pointer, pointer + size);
      api.pdfium.wasmExports.free(pointer);
      return bytes;
    } finally {
      api.PDFiumExt_CloseFileWriter(writer);
    }
  }

  close(): void {
    this.api.FPDF_CloseDocument(this.handle);
    this.api.pdfium.wasmExports.free(this.data);
  }
}
