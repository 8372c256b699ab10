import type { Box, Raster, TextRegion } from "@isoglot/model";
import { BASE_FONTS, measureText } from "@isoglot/page/fonts";
import { grow, heightOf, turnBox, widthOf } from "@isoglot/page/geometry";
import { setLines, shapeParagraph } from "@isoglot/page/typesetting";
import { placeLabels } from "../numbering/place-labels.js";
import { type Color, cssColor, type Drawing, drawLines, turned } from "./draw.js";
import { isBlank } from "./free-space.js";
import { rowsOf } from "./region-shape.js";

export interface MarkLook {
  /** The font size of the numbers. */
  size: number;
  stroke: Color;
  fill: Color;
}

const NUMBER_FONT = { bold: true };

const paddingOf = ({ size }: TextRegion) => Math.max(2, 0.14 * size);

function drawOutline(region: TextRegion, { size, stroke }: MarkLook): Drawing {
  const padding = paddingOf(region);
  const rows = rowsOf(region).map((row, index, all) => ({
    ...grow(row, padding, 0),
    top: row.top - (index === 0 ? padding : 0),
    bottom: row.bottom + (index === all.length - 1 ? padding : 0),
  }));
  const down = rows.flatMap(({ right, top, bottom }) => [right, top, right, bottom]);
  const up = rows.toReversed().flatMap(({ left, top, bottom }) => [left, bottom, left, top]);
  const width = Math.max(1, size / 11);
  const style = `fill="none" stroke="${cssColor(stroke)}" stroke-width="${width}" stroke-linejoin="round"`;
  const svg = `<polygon points="${[...down, ...up].join(" ")}" ${style}/>`;
  return turned({ svg, box: grow(region.box, padding + width + 1) }, region.angle);
}

function drawLabel(number: number, box: Box, { size, stroke, fill }: MarkLook): Drawing {
  const [width, height] = [widthOf(box), heightOf(box)];
  const paragraph = shapeParagraph([{ text: String(number), font: NUMBER_FONT }], BASE_FONTS);
  const lines = setLines(paragraph, { size, align: "center", width: () => ({ left: box.left, width }) });
  const [digits] = drawLines(lines, {
    size,
    baseline: box.top + height / 2 + 0.35 * size,
    pitch: 0,
    colors: [fill],
  });
  const shape = `x="${box.left}" y="${box.top}" width="${width}" height="${height}" rx="${0.25 * size}"`;
  return { svg: `<rect ${shape} fill="${cssColor(stroke)}"/>${digits?.svg}`, box };
}

/** An outline and a number for each region that has one. Some labels may lie beyond the picture's sides. */
export function markRegions<Region extends TextRegion>(
  raster: Raster,
  regions: readonly Region[],
  numberOf: (region: Region) => number | undefined,
  look: MarkLook,
): { outlines: Drawing[]; labels: Drawing[] } {
  const marked = regions.flatMap((region) => {
    const number = numberOf(region);
    return number === undefined ? [] : { region, number };
  });
  const labels = marked.map(({ region, number }) => ({
    beside: turnBox(
      grow({ ...(rowsOf(region)[0] as Box), bottom: region.box.bottom }, paddingOf(region)),
      region.angle,
    ),
    width: Math.ceil(Math.max(1.25, measureText(String(number), NUMBER_FONT) + 0.5) * look.size),
    height: Math.ceil(1.25 * look.size),
  }));
  const text = regions.flatMap((region) => rowsOf(region).map((row) => turnBox(grow(row, 1), region.angle)));
  const bounds = { left: 0, top: 0, right: raster.width, bottom: Math.max(raster.height, 2 * look.size) };
  const places = placeLabels(labels, text, bounds, (box) => isBlank(raster, box));
  return {
    outlines: marked.map(({ region }) => drawOutline(region, look)),
    labels: marked.map(({ number }, index) => drawLabel(number, places[index] as Box, look)),
  };
}
