import { createHash, hash } from "node:crypto";
import { closeSync, readSync } from "node:fs";
import { openSync } from "./disk.js";

export function sha256(data: Uint8Array | string): string {
  return hash("sha256", data);
}

let chunk: Buffer | undefined;

/** Reads synchronously into one buffer: over thousands of small files that is several times faster. */
export function sha256OfFile(path: string): string {
  chunk ??= Buffer.allocUnsafe(2 ** 20);
  const descriptor = openSync(path, "r");
  try {
    let length = readSync(descriptor, chunk, 0, chunk.length, null);
    if (length < chunk.length) return hash("sha256", chunk.subarray(0, length));
    const digest = createHash("sha256");
    for (; length > 0; length = readSync(descriptor, chunk, 0, chunk.length, null))
      digest.update(chunk.subarray(0, length));
    return digest.digest("hex");
  } finally {
    closeSync(descriptor);
  }
}
