import type { Format } from "./format.js";

export const LOCALE_FORMATS: Format[] = [];
