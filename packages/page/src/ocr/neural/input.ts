import type { Plane } from "../strip.js";

/** Blue, green and red, one whole channel after another, from −1 to 1. */
export interface Input {
  data: Float32Array;
  width: number;
  height: number;
}

function scaleInto(channel: Float32Array, { data, first = 0, step = 1 }: Plane): void {
  for (let pixel = 0; pixel < channel.length; pixel++)
    channel[pixel] = (data[first + pixel * step] ?? 0) / 127.5 - 1;
}

/** Takes the blue, green and red planes of a picture of this size. */
export function toInput(planes: readonly Plane[], { width, height }: Pick<Input, "width" | "height">): Input {
  const area = width * height;
  const data = new Float32Array(planes.length * area);
  for (const [index, plane] of planes.entries()) {
    if (plane === planes[index - 1]) data.copyWithin(index * area, (index - 1) * area, index * area);
    else scaleInto(data.subarray(index * area, (index + 1) * area), plane);
  }
  return { data, width, height };
}
