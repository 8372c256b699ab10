import type { Passage } from "./passages.js";
import type { SheetGrid } from "./sheet-grid.js";
import type { SpliceLayout } from "./splice.js";
import type { TextFrame } from "./text-frames.js";
import type { KeySet } from "./workbook-slots.js";

/** A zip whose parts are spliced. Parts that are not listed keep their bytes. */
export interface PackageLayout {
  kind: "package";
  /** By path in the zip. A part can be a package itself, as a chart's workbook is. */
  parts: Record<string, SpliceLayout | PackageLayout>;
  /** The texts of a workbook that must stay different from each other. */
  keys?: KeySet[];
  /** By path in the zip: the shapes and tables that their text must fit. */
  frames?: Record<string, TextFrame[]>;
  /** The sheets of a workbook, whose cells their text must fit. */
  sheets?: SheetGrid[];
  /** The running text of a document, where drawings or the end of its only page do not move with it. */
  passages?: Passage[];
}
