import type { Format } from "./format.js";

export const OPEN_DOCUMENT_FORMATS: Format[] = [];
