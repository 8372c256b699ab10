import type { Box } from "./box.js";

/** RGBA, a byte to a channel, not premultiplied. */
export interface Raster {
  data: Uint8Array;
  width: number;
  height: number;
}

/**
 * A paragraph found in a picture. Its boxes are in a frame in which its lines run level: turning
 * that frame clockwise by `angle` about the origin gives the picture's own pixels.
 */
export interface TextRegion {
  /** As it was read, without inline tags. */
  text: string;
  /** From 0 to 100. */
  confidence: number;
  /** In degrees. */
  angle: number;
  /** Upright characters in columns, as in Japanese. The angle is then about 90. */
  vertical: boolean;
  box: Box;
  /** Tight around the ink. */
  lines: Box[];
  /** The font size. */
  size: number;
  /** The y of the first line's baseline. */
  baseline: number;
  /** From one baseline to the next. */
  pitch: number;
  /** Absent for a single line that lines up with nothing. */
  align?: "left" | "center" | "right" | "justify";
  color: [red: number, green: number, blue: number];
  bold: boolean;
  serif: boolean;
  underlined?: boolean;
  /** It goes on with the sentence of the region before it, as at the top of a column. */
  runsOn?: boolean;
  /** A bullet or a tick box stands before its first line. */
  startsItem?: boolean;
  /** It is a cell of a table. */
  cell?: boolean;
  /** Why its pixels stay as they are. */
  kept?: "doubtful" | "formula" | "logo";
}

/** How a page that was photographed from the side lies in its picture. */
export interface Perspective {
  /** A homography, row by row, from the straightened page to the picture's pixels. */
  matrix: [number, number, number, number, number, number, number, number, number];
  /** Of the straightened page. */
  width: number;
  height: number;
}

export interface PictureRegion extends TextRegion {
  /** Absent where there is nothing to translate, as in a number. A paragraph's parts in two columns share one. */
  segment?: string;
}

export interface PicturePage {
  /** In reading order, and measured after the EXIF orientation is applied. */
  regions: PictureRegion[];
  /** Where there is one, the regions lie on the straightened page. */
  perspective?: Perspective;
}

export interface PictureLayout {
  kind: "page";
  medium: "picture";
  pages: PicturePage[];
  /** By segment id: the text of each `<x/>`, in order. */
  atoms: Record<string, string[]>;
}
