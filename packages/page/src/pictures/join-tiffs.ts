// Section numbers are those of TIFF 6.0.
const ENTRY_LENGTH = 12;
/** The bytes in a value of each field type (section 2). */
const TYPE_SIZES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8];
const STRIP_OFFSETS = 273;
const EXIF_DIRECTORY = 34665;

/** Adds `shift` to every offset in a directory, and says where its pointer to the next directory is. */
function moveDirectory(page: Buffer, directory: number, shift: number): number {
  const end = directory + 2 + page.readUInt16LE(directory) * ENTRY_LENGTH;
  const move = (at: number) => page.writeUInt32LE(page.readUInt32LE(at) + shift, at);
  for (let entry = directory + 2; entry < end; entry += ENTRY_LENGTH) {
    const [tag, count] = [page.readUInt16LE(entry), page.readUInt32LE(entry + 4)];
    const isInline = (TYPE_SIZES[page.readUInt16LE(entry + 2)] ?? 1) * count <= 4;
    const values = isInline ? entry + 8 : page.readUInt32LE(entry + 8);
    if (tag === EXIF_DIRECTORY) moveDirectory(page, page.readUInt32LE(values), shift);
    if (tag === STRIP_OFFSETS || tag === EXIF_DIRECTORY) {
      for (let index = 0; index < count; index++) move(values + 4 * index);
    }
    if (!isInline) move(entry + 8);
  }
  return end;
}

/**
 * Chains TIFFs of one page each, little-endian and in one strip as sharp is told to write them.
 * sharp can write several pages itself only where all have the same size and depth.
 */
export function joinTiffs(pages: readonly Buffer[]): Buffer {
  // A directory must start on a word boundary (section 2).
  const parts = pages.map((page) => Buffer.concat([page, Buffer.alloc(page.length % 2)]));
  let shift = 0;
  let link: ((offset: number) => void) | undefined;
  for (const part of parts) {
    const directory = part.readUInt32LE(4);
    link?.(directory + shift);
    const pointer = moveDirectory(part, directory, shift);
    link = (offset) => part.writeUInt32LE(offset, pointer);
    shift += part.length;
  }
  return Buffer.concat(parts);
}
