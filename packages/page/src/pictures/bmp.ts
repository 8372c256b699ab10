import type { Raster } from "@isoglot/model";
import { isOpaque, toRaster, toSharp } from "./raster.js";

const FILE_HEADER = 14;
const OS2_HEADER = 12;
const PLAIN_HEADER = 40;
/** BITMAPV4HEADER, the first that can say where alpha is. */
const ALPHA_HEADER = 108;
const [UNCOMPRESSED, BIT_FIELDS] = [0, 3];
const RUN_LENGTH = [1, 2];

const viewOf = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export function bmpSize(bytes: Uint8Array): { width: number; height: number } {
  const file = viewOf(bytes);
  if (file.length < 26 || file.toString("latin1", 0, 2) !== "BM") throw new Error("it has no BMP header");
  if (file.readUInt32LE(FILE_HEADER) === OS2_HEADER) {
    return { width: file.readUInt16LE(18), height: file.readUInt16LE(20) };
  }
  return { width: Math.abs(file.readInt32LE(18)), height: Math.abs(file.readInt32LE(22)) };
}

/**
 * The decoder refuses two things that writers of run-length data do: to end the last row before
 * ending the picture, and to fill each row up to a multiple of four pixels.
 */
function withStrictRuns(bytes: Uint8Array): Uint8Array {
  const file = viewOf(bytes);
  if (file.readUInt32LE(FILE_HEADER) < PLAIN_HEADER || !RUN_LENGTH.includes(file.readUInt32LE(30)))
    return bytes;
  const strict = Buffer.from(file);
  strict.writeInt32LE(Math.ceil(file.readInt32LE(18) / 4) * 4, 18);
  if (strict.readUInt32BE(strict.length - 4) === 1) strict[strict.length - 3] = 1;
  return strict;
}

export async function readBmp(bytes: Uint8Array): Promise<Raster> {
  const { decode } = await import("@cwasm/nsbmp");
  const { data, width, height } = decode(withStrictRuns(bytes));
  const decoded = toSharp({ data: new Uint8Array(data.buffer), width, height });
  return toRaster(decoded.extract({ left: 0, top: 0, ...bmpSize(bytes) }));
}

/** In 24 bits, or in 32 where some of it is transparent. The resolution is taken from `source`. */
export function writeBmp(raster: Raster, source: Uint8Array): Uint8Array {
  const { data, width, height } = raster;
  const [depth, header] = isOpaque(raster) ? [3, PLAIN_HEADER] : [4, ALPHA_HEADER];
  const rowLength = Math.ceil((width * depth) / 4) * 4;
  const start = FILE_HEADER + header;
  const file = Buffer.alloc(start + rowLength * height);
  file.write("BM");
  file.writeUInt32LE(file.length, 2);
  file.writeUInt32LE(start, 10);
  file.writeUInt32LE(header, 14);
  file.writeInt32LE(width, 18);
  file.writeInt32LE(height, 22);
  file.writeUInt16LE(1, 26);
  file.writeUInt16LE(depth * 8, 28);
  file.writeUInt32LE(depth === 4 ? BIT_FIELDS : UNCOMPRESSED, 30);
  file.writeUInt32LE(rowLength * height, 34);
  if (viewOf(source).readUInt32LE(FILE_HEADER) >= PLAIN_HEADER) file.set(source.subarray(38, 46), 38);
  if (depth === 4) {
    for (const [index, mask] of [0xff0000, 0xff00, 0xff, 0xff000000].entries())
      file.writeUInt32LE(mask, 54 + 4 * index);
    file.write("BGRs", 70);
  }
  for (let y = 0; y < height; y++) {
    for (let x = 0, to = start + (height - 1 - y) * rowLength; x < width; x++, to += depth) {
      const from = (y * width + x) * 4;
      file[to] = data[from + 2] ?? 0;
      file[to + 1] = data[from + 1] ?? 0;
      file[to + 2] = data[from] ?? 0;
      if (depth === 4) file[to + 3] = data[from + 3] ?? 0;
    }
  }
  return file;
}
