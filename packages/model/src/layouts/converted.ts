import type { PackageLayout } from "./package.js";

/** How jobs of version 1 stored a binary Office file: with the package that it was converted to, in base64. */
export interface ConvertedLayout extends PackageLayout {
  converted: { mime: string; extension: string; base64: string };
}
