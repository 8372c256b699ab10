export { Face } from "./face.js";
export { baseFace, type FontStyle } from "./families.js";
export { BASE_FONTS, ensureFontsFor, type FontOptions, type FontSet, loadFonts } from "./font-set.js";
export { estimateWidth, measureText, shapeText } from "./shape-text.js";
