import type { PDFDict, PDFObject, PDFRawStream } from "@cantoo/pdf-lib";
import type { Box, PdfPaint } from "@isoglot/model";
import type { Matrix } from "../geometry/box.js";
import type { SourceFont } from "./source-font.js";

/** A page's content, or one use of a form XObject. */
export interface ContentStream {
  source: string;
  resources: PDFDict | undefined;
  form?: PDFRawStream;
  /** The `Do` operators in it, with the form that each runs. */
  calls: { name: string; start: number; end: number; stream?: ContentStream }[];
}

/** Where an operator and its operands stand. */
export interface Site {
  stream: ContentStream;
  start: number;
  end: number;
}

/** An open marked-content sequence (ISO 32000-1 §14.6). */
export interface Marking extends Site {
  parent: Marking | undefined;
  actualText?: string;
  /** Its tie to the structure tree. */
  structure?: { tag: string; id: number };
  /** The optional-content group that it belongs to. */
  layer?: PDFObject;
}

/** Never changed in place, so that whatever is drawn can keep it. */
export interface GraphicsState {
  /** To page space. */
  matrix: Matrix;
  clip: Box;
  fill: PdfPaint;
  stroke: PdfPaint;
  lineWidth: number;
  /** Blended or masked, so that what lies beneath shows through. */
  blended: boolean;
  font: SourceFont | undefined;
  size: number;
  characterSpacing: number;
  wordSpacing: number;
  /** Horizontal scaling, as a factor. */
  stretch: number;
  leading: number;
  rise: number;
  renderMode: number;
}

interface Drawn extends Site {
  state: GraphicsState;
  marking: Marking | undefined;
  /** Later things lie over earlier ones. */
  order: number;
}

/** A text-showing operator. */
export interface Show extends Drawn {
  /** What `'` and `"` do besides showing, as operators. */
  prelude: string;
  /** The text matrix, unless it goes on from where the last operator ended. */
  textMatrix: Matrix | undefined;
  /** Character codes, and the adjustments between them. */
  items: (string | number)[];
}

/** A straight side that is neither level nor upright, from one point to another in page space. */
export type Slant = [x0: number, y0: number, x1: number, y1: number];

/** A path, picture or shading. */
export interface Graphic extends Drawn {
  kind: "fill" | "stroke" | "image";
  box: Box;
  /** Of a path: its rectangles and straight sides, and a box around each curve. */
  parts: Box[];
  slants: Slant[];
  /** It hides all that lies under its box. */
  opaque: boolean;
  /** Its operators stand alone, so they can be cut out and run elsewhere. */
  movable: boolean;
  /** The XObject that it draws. */
  image?: PDFObject;
}

export interface PageContent {
  root: ContentStream;
  shows: Show[];
  graphics: Graphic[];
  /** Some text is in a font that the file does not hold, and so is in no `Show`. */
  lacksFont: boolean;
  /** The operators that would close all that the page leaves open. */
  closing: string;
  /** How many `Q` operators have no `q`. */
  surplusRestores: number;
}
