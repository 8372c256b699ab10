import type { PdfLayout } from "./pdf.js";
import type { PictureLayout } from "./picture.js";

/** Boxes on an image or a PDF page. */
export type PageLayout = PictureLayout | PdfLayout;
