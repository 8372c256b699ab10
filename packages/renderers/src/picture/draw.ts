import { type Box, IsoglotError, type Raster } from "@isoglot/model";
import type { Face } from "@isoglot/page/fonts";
import { grow, heightOf, turnBox, widthOf } from "@isoglot/page/geometry";
import { pixelBounds, sharp, toRaster } from "@isoglot/page/pictures";
import type { Line, PlacedCluster } from "@isoglot/page/typesetting";

/** SVG shapes, and a box that holds them. Text is drawn as outlines, so no installed font is ever asked for. */
export interface Drawing {
  svg: string;
  box: Box;
}

export type Color = readonly [red: number, green: number, blue: number, alpha?: number];

/** What keeps the line's direction in vertical writing: brackets, dashes and Latin letters. */
const UPRIGHT = /^(?!ー)[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}、。，！？]/u;
const CORNER_PUNCTUATION = /^[、。，]/;
/** The height of a full-width character's middle above the baseline, in ems. */
const MIDDLE = 0.38;

const outlines = new WeakMap<Face, Map<number, string>>();

export const cssColor = ([red, green, blue, alpha = 255]: Color) =>
  `rgba(${red},${green},${blue},${alpha / 255})`;

/** Any CSS colour, as numbers: a setting's text never reaches the SVG. */
export async function parseColor(value: string, setting: string): Promise<Color> {
  try {
    const { data } = await toRaster(
      sharp({ create: { width: 1, height: 1, channels: 4, background: value } }),
    );
    return [...data] as [number, number, number, number];
  } catch {
    throw new IsoglotError(
      "invalid-setting",
      `${setting} must be a colour such as #1f2933 or navy, not "${value}".`,
    );
  }
}

function outlineOf(face: Face, glyph: number): string {
  const known = outlines.get(face) ?? new Map<number, string>();
  const path =
    known.get(glyph) ??
    face
      .outlineOf(glyph)
      .map(({ type, values }) => type + values.join(" "))
      .join("");
  outlines.set(face, known.set(glyph, path));
  return path;
}

function drawCluster({ face, glyphs, size, x }: PlacedCluster, baseline: number): string {
  if (!face) return "";
  const scale = size / face.unitsPerEm;
  return glyphs
    .map((glyph) => {
      const matrix = [scale, 0, 0, -scale, x + glyph.x * size, baseline - glyph.y * size];
      return `<path transform="matrix(${matrix.join(" ")})" d="${outlineOf(face, glyph.id)}"/>`;
    })
    .join("");
}

/** Turns a character back against its line, which is then turned to run down the page. */
function drawUpright(cluster: PlacedCluster, baseline: number): string {
  const { text, size, x, advance } = cluster;
  if (!UPRIGHT.test(text)) return drawCluster(cluster, baseline);
  const shift = CORNER_PUNCTUATION.test(text) ? 0.6 * size : 0;
  const transform = `rotate(-90 ${x + advance / 2} ${baseline - MIDDLE * size}) translate(${shift} ${-shift})`;
  return `<g transform="${transform}">${drawCluster(cluster, baseline)}</g>`;
}

export interface TextLook {
  size: number;
  /** Of the first line. */
  baseline: number;
  pitch: number;
  /** For each span. */
  colors: readonly Color[];
  vertical?: boolean;
  underlined?: boolean;
}

export function drawLines(lines: readonly Line[], look: TextLook): Drawing[] {
  const { size, colors } = look;
  const draw = look.vertical ? drawUpright : drawCluster;
  return lines.map(({ clusters, left, width }, index) => {
    // On a whole pixel, level strokes come out sharp.
    const y = Math.round(look.baseline + index * look.pitch);
    const rule = `<rect x="${left}" y="${Math.round(y + 0.1 * size)}" width="${width}" height="${Math.ceil(size / 16)}"/>`;
    const spans = colors.map((color, span) => {
      const shapes = clusters.filter((cluster) => cluster.span === span).map((cluster) => draw(cluster, y));
      return `<g fill="${cssColor(color)}">${shapes.join("")}${look.underlined ? rule : ""}</g>`;
    });
    const box = grow({ left, right: left + width, top: y - size, bottom: y + 0.3 * size }, 0.5 * size);
    return { svg: spans.join(""), box };
  });
}

/** From the frame of an angle into the picture. */
export function turned({ svg, box }: Drawing, angle: number): Drawing {
  return { svg: `<g transform="rotate(${angle})">${svg}</g>`, box: turnBox(box, angle) };
}

/** Porter and Duff's "over", with neither picture premultiplied. */
function layOver(raster: Raster, layer: Raster, left: number, top: number): void {
  const { data } = raster;
  for (let y = 0, from = 0; y < layer.height; y++) {
    for (let x = 0, to = ((top + y) * raster.width + left) * 4; x < layer.width; x++, from += 4, to += 4) {
      const cover = layer.data[from + 3] ?? 0;
      if (cover === 0) continue;
      const under = ((data[to + 3] ?? 0) * (255 - cover)) / 255;
      for (let channel = 0; channel < 3; channel++) {
        const mixed = (layer.data[from + channel] ?? 0) * cover + (data[to + channel] ?? 0) * under;
        data[to + channel] = Math.round(mixed / (cover + under));
      }
      data[to + 3] = Math.round(cover + under);
    }
  }
}

/** Draws in place. Each drawing is rasterised at its own size, so a label costs little on a large page. */
export async function paint(raster: Raster, drawings: readonly Drawing[]): Promise<void> {
  for (const { svg, box } of drawings) {
    const area = pixelBounds(box, raster);
    const [width, height] = [widthOf(area), heightOf(area)];
    if (width <= 0 || height <= 0) continue;
    const view = `width="${width}" height="${height}" viewBox="${area.left} ${area.top} ${width} ${height}"`;
    const document = Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" ${view}>${svg}</svg>`);
    layOver(raster, await toRaster(sharp(document, { limitInputPixels: false })), area.left, area.top);
  }
}
