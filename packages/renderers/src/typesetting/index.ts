export * from "./fit-lines.js";
export * from "./set-lines.js";
export * from "./shape-paragraph.js";
