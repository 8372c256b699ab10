import { spawnSync } from "node:child_process";
import sharp from "sharp";

export async function pixelsOf(bytes, options = {}) {
  const { data, info } = await sharp(bytes, options)
    .toColourspace("srgb")
    .ensureAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  const at = (x, y) => [...data.subarray((y * info.width + x) * 4, (y * info.width + x + 1) * 4)];
  return { data, width: info.width, height: info.height, at };
}

/** The box around the pixels for which `holds(color, x, y)` is true, and how many they are. */
export function findPixels({ width, height, at }, holds) {
  const found = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity, count: 0 };
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (!holds(at(x, y), x, y)) continue;
      found.left = Math.min(found.left, x);
      found.top = Math.min(found.top, y);
      found.right = Math.max(found.right, x + 1);
      found.bottom = Math.max(found.bottom, y + 1);
      found.count++;
    }
  }
  return found;
}

export const distance = (a, b) => Math.max(...b.map((level, channel) => Math.abs(level - a[channel])));

/** What the `tesseract` program reads, with its own decoders and layout analysis. */
export function readOutside(bytes) {
  const env = { ...process.env, OMP_THREAD_LIMIT: "1" };
  const { status, stdout, stderr } = spawnSync("tesseract", ["-", "-", "--psm", "6"], { input: bytes, env });
  if (status !== 0) throw new Error(`tesseract failed: ${stderr}`);
  return stdout.toString().replace(/\s+/g, " ");
}
