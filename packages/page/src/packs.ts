export { FONT_PACKS } from "./fonts/font-packs.js";
export { HYPHENATION } from "./hyphenation-pack.js";
export { NEURAL_OCR_PACK, OCR_PACKS } from "./ocr/ocr-packs.js";
export { CHINESE_READINGS, JAPANESE_READINGS, KOREAN_READINGS, READING_PACKS } from "./reading-packs.js";
