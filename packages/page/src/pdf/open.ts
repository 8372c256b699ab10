import { ParseSpeeds, PDFDocument, PDFName, type PDFPage } from "@cantoo/pdf-lib";
import { advise, type Box, IsoglotError } from "@isoglot/model";
import { areaOf, FLIP, intersection, toBox, transformBox } from "../geometry/box.js";
import { mendPageTree } from "./mend-page-tree.js";
import { numbersOf, textAt } from "./objects.js";
import { PdfiumDocument, PdfiumRefusal } from "./pdfium.js";

/** What readers assume of a page that states no size. */
const LETTER = [0, 0, 612, 792];

/** One file in both libraries: pdf-lib edits its objects, and PDFium draws its pages. */
export interface OpenPdf {
  document: PDFDocument;
  pages: PDFPage[];
  viewer: PdfiumDocument;
  encrypted: boolean;
  repaired: boolean;
}

async function parse(bytes: Uint8Array): Promise<PDFDocument | undefined> {
  try {
    const options = { updateMetadata: false, preserveXFA: true, parseSpeed: ParseSpeeds.Fast };
    const document = await PDFDocument.load(bytes, options);
    mendPageTree(document);
    return document.getPages().length > 0 ? document : undefined;
  } catch {
    return undefined;
  }
}

function damaged(): IsoglotError {
  return new IsoglotError("corrupt-file", "The PDF is damaged: no pages can be read from it.");
}

async function openViewer(bytes: Uint8Array, password?: string): Promise<PdfiumDocument | undefined> {
  try {
    return await PdfiumDocument.open(bytes, password);
  } catch (error) {
    if (!(error instanceof PdfiumRefusal)) throw error;
    if (error.reason === "format") return undefined;
    if (error.reason === "security") {
      const message = "The PDF is locked by a certificate or by rights management, which no password opens.";
      throw new IsoglotError("unsupported-format", message);
    }
    // One password serves a whole folder, in which other files may open with none.
    const unlocked = password && (await PdfiumDocument.open(bytes).catch(() => undefined));
    if (unlocked) return unlocked;
    const advice = password
      ? "The password does not open this PDF."
      : advise("The PDF needs a password.", "Give it with --password.", { kind: "set", setting: "password" });
    throw new IsoglotError("password-required", advice);
  }
}

/** PDFium needs a trailer, which a file that was cut short has lost; pdf-lib can do without. */
async function salvage(bytes: Uint8Array): Promise<Uint8Array> {
  const document = await parse(bytes);
  if (!document) throw damaged();
  return document.save({ addDefaultPage: false, updateFieldAppearances: false });
}

/** Opens, decrypts and repairs. The same bytes always give the same object numbers. */
export async function withPdf<Result>(
  source: Uint8Array,
  password: string | undefined,
  use: (pdf: OpenPdf) => Promise<Result>,
): Promise<Result> {
  const direct = await openViewer(source, password);
  const bytes = direct ? source : await salvage(source);
  const viewer = direct ?? (await openViewer(bytes));
  if (!viewer) throw damaged();
  try {
    const encrypted = viewer.api.FPDF_GetSecurityHandlerRevision(viewer.handle) >= 0;
    const sound = viewer.api.FPDF_DocumentHasValidCrossReferenceTable(viewer.handle);
    let document = encrypted || !sound ? undefined : await parse(bytes);
    if (document?.getPageCount() !== viewer.pageCount) document = await parse(viewer.rewrite());
    if (!document) throw damaged();
    return await use({
      document,
      pages: document.getPages(),
      viewer,
      encrypted,
      repaired: !direct || !sound,
    });
  } finally {
    viewer.close();
  }
}

function inherited(page: PDFPage, key: string) {
  return page.doc.context.lookup(page.node.getInheritableAttribute(PDFName.of(key)));
}

/** The part of a page that is shown, in page space. */
export function visibleBox(page: PDFPage): Box {
  const stated = toBox(numbersOf(inherited(page, "MediaBox")));
  const media = areaOf(stated) > 0 ? stated : toBox(LETTER);
  const cropped = intersection(media, toBox(numbersOf(inherited(page, "CropBox"))));
  return transformBox(FLIP, areaOf(cropped) > 0 ? cropped : media);
}

/** The angle in page space of text that reads level once the page is turned for display. */
export function uprightAngle(page: PDFPage): number {
  const quarters = Math.trunc(Number(inherited(page, "Rotate")?.toString()) / 90) || 0;
  return ((((-quarters % 4) + 4) % 4) * 90) % 360;
}

/** The program that made a document and the one that wrote its file, as the file names them. */
export function makersOf({ context }: PDFDocument): { creator: string; producer: string } {
  const info = context.lookup(context.trailerInfo.Info);
  return { creator: textAt(info, "Creator") ?? "", producer: textAt(info, "Producer") ?? "" };
}
