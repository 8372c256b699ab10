import { createReadStream } from "node:fs";
import { open, readFile, stat, writeFile } from "node:fs/promises";
import { type Content, isOnDisk, type ScratchFile } from "@isoglot/model";
import { sha256, sha256OfFile } from "./hash.js";

export async function scratchFileAt(path: string): Promise<ScratchFile> {
  return { path, length: (await stat(path)).size };
}

export async function loadContent(content: Content): Promise<Uint8Array> {
  return isOnDisk(content) ? readFile(content.path) : content;
}

/** Content that is in memory is written to `path`. */
export async function placeOnDisk(content: Content, path: string): Promise<ScratchFile> {
  if (isOnDisk(content)) return content;
  await writeFile(path, content);
  return { path, length: content.length };
}

/** Fewer bytes where the content ends sooner. */
export async function readRange(content: Content, start: number, end: number): Promise<Buffer> {
  if (!isOnDisk(content))
    return Buffer.from(content.buffer, content.byteOffset, content.length).subarray(start, end);
  const range = Buffer.alloc(Math.max(0, Math.min(end, content.length) - start));
  const file = await open(content.path);
  await file.read(range, 0, range.length, start).finally(() => file.close());
  return range;
}

export async function* chunksOf(content: Content): AsyncGenerator<Uint8Array> {
  if (isOnDisk(content)) yield* createReadStream(content.path);
  else yield content;
}

export function sha256OfContent(content: Content): string {
  return isOnDisk(content) ? sha256OfFile(content.path) : sha256(content);
}

export function isSameContent(first: Content, second: Content): boolean {
  if (first.length !== second.length) return false;
  if (isOnDisk(first) || isOnDisk(second)) return sha256OfContent(first) === sha256OfContent(second);
  return Buffer.compare(first, second) === 0;
}
