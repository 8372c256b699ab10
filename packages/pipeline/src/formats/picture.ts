import type { Format } from "./format.js";

export const PICTURE_FORMATS: Format[] = [];
