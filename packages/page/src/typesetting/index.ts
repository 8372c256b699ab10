export { type Hyphenation, type Hyphenator, loadHyphenation } from "./hyphenate.js";
export * from "./set-lines.js";
export * from "./shape-paragraph.js";
