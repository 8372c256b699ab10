export { codeValue, readToUnicode } from "./cmap.js";
export type {
  ContentStream,
  Graphic,
  Marking,
  PageContent,
  Show,
  Site,
  Slant,
} from "./content.js";
export { type Glyph, placeGlyphs } from "./glyphs.js";
export { isStencil, readImage, replaceImage } from "./images.js";
export { type Label, labelsOf } from "./labels.js";
export { dictAt, entryAt, itemsOf, nameAt, numberAt, numbersAt, streamText, textAt } from "./objects.js";
export { makersOf, type OpenPdf, uprightAngle, visibleBox, withPdf } from "./open.js";
export { PdfiumDocument } from "./pdfium.js";
export { probeFonts } from "./probe-fonts.js";
export { readContent } from "./read-content.js";
export { pixelsToPage, shownBox } from "./shown-page.js";
export type { SourceFont } from "./source-font.js";
export { readStructure, type StructureBlock } from "./structure.js";
