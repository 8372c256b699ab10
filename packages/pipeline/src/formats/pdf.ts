import type { Format } from "./format.js";

export const PDF_FORMATS: Format[] = [];
