import { open } from "node:fs/promises";

export interface StoredTensor {
  name: string;
  shape: number[];
  values: Float32Array;
}

interface HeaderEntry {
  dtype: string;
  shape: number[];
  data_offsets: [number, number];
}

/** The format's own limit. */
const LONGEST_HEADER = 100_000_000;

function fromHalf(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 0x1f, bits & 0x3ff];
  const size = exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
  return bits & 0x8000 ? -size : size;
}

let halves: Float32Array | undefined;

function toFloats(dtype: string, data: ArrayBuffer): Float32Array {
  if (dtype === "F32") return new Float32Array(data);
  if (dtype !== "F16" && dtype !== "BF16") throw new Error(`its weights are of type ${dtype}`);
  halves ??= Float32Array.from({ length: 0x10000 }, (_, bits) => fromHalf(bits));
  const stored = new Uint16Array(data);
  const values = new Float32Array(stored.length);
  const valueBits = new Uint32Array(values.buffer);
  for (let index = 0; index < stored.length; index++) {
    const bits = stored[index] ?? 0;
    if (dtype === "F16") values[index] = halves[bits] ?? 0;
    else valueBits[index] = bits << 16;
  }
  return values;
}

/** Reads a safetensors file one tensor at a time, since a model can be larger than memory. */
export async function* readTensors(path: string): AsyncGenerator<StoredTensor> {
  const file = await open(path);
  const read = async (position: number, length: number) => {
    const bytes = new Uint8Array(length);
    const { bytesRead } = await file.read(bytes, 0, length, position);
    if (bytesRead < length) throw new Error("its weights are cut short");
    return bytes.buffer;
  };
  try {
    const headerSize = Number(new DataView(await read(0, 8)).getBigUint64(0, true));
    if (headerSize > LONGEST_HEADER) throw new Error("its weights are not in safetensors format");
    const header: Record<string, HeaderEntry> = JSON.parse(Buffer.from(await read(8, headerSize)).toString());
    for (const [name, { dtype, shape, data_offsets: range }] of Object.entries(header)) {
      if (name === "__metadata__") continue;
      const data = await read(8 + headerSize + range[0], range[1] - range[0]);
      yield { name, shape, values: toFloats(dtype, data) };
    }
  } finally {
    await file.close();
  }
}
