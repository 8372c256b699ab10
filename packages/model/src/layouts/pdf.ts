export interface PdfLayout {
  kind: "page";
  medium: "pdf";
}
