/** RGBA, a byte to a channel, not premultiplied. */
export interface Raster {
  data: Uint8Array;
  width: number;
  height: number;
}

/** In pixels, with y downward. */
export interface PixelBox {
  left: number;
  top: number;
  right: number;
  bottom: number;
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
  box: PixelBox;
  /** Tight around the ink. */
  lines: PixelBox[];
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
}

export interface PictureRegion extends TextRegion {
  /** Absent where there is nothing to translate, as in a number. A paragraph's parts in two columns share one. */
  segment?: string;
}

export interface PictureLayout {
  kind: "page";
  medium: "picture";
  /** Regions are in reading order, and measured after the EXIF orientation is applied. */
  pages: { regions: PictureRegion[] }[];
  /** By segment id: the text of each `<x/>`, in order. */
  atoms: Record<string, string[]>;
}

export const boxWidth = (box: PixelBox): number => box.right - box.left;
export const boxHeight = (box: PixelBox): number => box.bottom - box.top;

/** Negative where there is a gap. */
export const overlapAcross = (a: PixelBox, b: PixelBox): number =>
  Math.min(a.right, b.right) - Math.max(a.left, b.left);
export const overlapDown = (a: PixelBox, b: PixelBox): number =>
  Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
export const boxesMeet = (a: PixelBox, b: PixelBox): boolean =>
  overlapAcross(a, b) > 0 && overlapDown(a, b) > 0;

export function boxAround(boxes: readonly PixelBox[]): PixelBox {
  const around = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const { left, top, right, bottom } of boxes) {
    around.left = Math.min(around.left, left);
    around.top = Math.min(around.top, top);
    around.right = Math.max(around.right, right);
    around.bottom = Math.max(around.bottom, bottom);
  }
  return around;
}

export function padBox({ left, top, right, bottom }: PixelBox, across: number, down = across): PixelBox {
  return { left: left - across, top: top - down, right: right + across, bottom: bottom + down };
}

/** Turns points clockwise about the origin: from a region's frame into the picture. */
export function turning(degrees: number): (x: number, y: number) => [x: number, y: number] {
  const radians = (degrees * Math.PI) / 180;
  // Rounding makes quarter turns exact.
  const cos = Number(Math.cos(radians).toFixed(12));
  const sin = Number(Math.sin(radians).toFixed(12));
  return (x, y) => [x * cos - y * sin + 0, x * sin + y * cos + 0];
}

/** The upright box around a turned one. */
export function turnBox({ left, top, right, bottom }: PixelBox, degrees: number): PixelBox {
  const turn = turning(degrees);
  const corners = [turn(left, top), turn(right, top), turn(right, bottom), turn(left, bottom)];
  return boxAround(corners.map(([x, y]) => ({ left: x, top: y, right: x, bottom: y })));
}
