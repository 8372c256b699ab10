import type { Raster } from "@isoglot/model";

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

export function toGray(raster: Raster): Gray {
  const { data, width, height } = raster;
  const gray = new Uint8Array(width * height);
  let backdrop: number | undefined;
  for (let pixel = 0; pixel < gray.length; pixel++) {
    const alpha = data[pixel * 4 + 3] ?? 255;
    const level = luminance(data, pixel * 4);
    if (alpha === 255) {
      gray[pixel] = level;
    } else {
      backdrop ??= backdropOf(raster);
      gray[pixel] = (level * alpha + backdrop * (255 - alpha)) / 255;
    }
  }
  return { data: gray, width, height };
}
