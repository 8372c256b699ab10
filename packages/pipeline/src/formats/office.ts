import type { Format } from "./format.js";

export const OFFICE_FORMATS: Format[] = [];
