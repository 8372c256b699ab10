import type { PackageLayout } from "./package.js";

/** The layout of a package that a binary Office file was converted to. */
export interface ConvertedLayout extends PackageLayout {
  /** Two conversions can differ in their bytes, so the package that the offsets belong to is kept, in base64. */
  converted: { mime: string; extension: string; base64: string };
  /** The extension to convert back to. */
  original: string;
}
