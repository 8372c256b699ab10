import { createRequire } from "node:module";
import type Sharp from "sharp";

/** Its CommonJS entry loads in half the time: the other has Node scan each of its dependencies for exports. */
export const sharp: typeof Sharp = createRequire(import.meta.url)("sharp");
