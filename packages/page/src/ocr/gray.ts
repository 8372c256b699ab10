import type { Raster } from "@isoglot/model";
import { isOpaque } from "../pictures/raster.js";

/** A byte to a pixel. */
export interface Gray {
  data: Uint8Array;
  width: number;
  height: number;
}

function luminance(data: Uint8Array, at: number): number {
  return ((data[at] ?? 0) * 77 + (data[at + 1] ?? 0) * 150 + (data[at + 2] ?? 0) * 29) >> 8;
}

/** What shows through transparency: whichever of black and white sets off the things that border on it. */
function backdropOf({ data }: Raster): number {
  let balance = 0;
  for (let at = 4; at < data.length; at += 4) {
    const [before, here] = [(data[at - 1] ?? 0) > 127, (data[at + 3] ?? 0) > 127];
    if (here && !before) balance += luminance(data, at) - 160;
  }
  return balance > 0 ? 0 : 255;
}

/** A picture as it is read: with nothing transparent, in colour and in grey. */
export interface Scene {
  colour: Raster;
  gray: Gray;
}

function flattened(raster: Raster): Raster {
  if (isOpaque(raster)) return raster;
  const backdrop = backdropOf(raster);
  const data = new Uint8Array(raster.data.length).fill(255);
  for (let at = 0; at < data.length; at += 4) {
    const alpha = raster.data[at + 3] ?? 255;
    for (let channel = at; channel < at + 3; channel++)
      data[channel] = ((raster.data[channel] ?? 0) * alpha + backdrop * (255 - alpha)) / 255;
  }
  return { ...raster, data };
}

function luminances(data: Uint8Array): Uint8Array {
  const levels = new Uint8Array(data.length / 4);
  for (let pixel = 0; pixel < levels.length; pixel++) levels[pixel] = luminance(data, pixel * 4);
  return levels;
}

export function toScene(raster: Raster): Scene {
  const colour = flattened(raster);
  return { colour, gray: { data: luminances(colour.data), width: raster.width, height: raster.height } };
}
