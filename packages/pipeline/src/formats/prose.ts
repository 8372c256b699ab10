import type { Format } from "./format.js";

export const PROSE_FORMATS: Format[] = [];
