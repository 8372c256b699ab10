import type { Format } from "./format.js";

export const AUDIO_FORMATS: Format[] = [];
