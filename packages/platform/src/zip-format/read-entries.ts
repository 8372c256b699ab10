import { isUtf8 } from "node:buffer";
import { crc32 } from "node:zlib";
import { IsoglotError } from "@isoglot/model";
import { SIGNATURES, SIZES, type ZipEntry } from "./entry.js";

/** A field of 32 bits that says "see the Zip64 record". */
const TOO_SMALL = 0xffffffff;
const EXTRA_FIELDS = { zip64: 0x0001, unicodePath: 0x7075 };
const ENCRYPTED = 1;

interface Directory {
  start: number;
  end: number;
  count: number;
  /** The bytes before the archive, such as a self-extractor, which its offsets do not count. */
  shift: number;
}

function signature(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

const damaged = (cause?: unknown) =>
  new IsoglotError("corrupt-file", "The file's zip archive is damaged or truncated.", { cause });

const read64 = (bytes: Buffer, offset: number) => Number(bytes.readBigUInt64LE(offset));

/** §4.3.14 to §4.3.16. */
function findDirectory(file: Buffer): Directory {
  const at = file.lastIndexOf(signature(SIGNATURES.end));
  if (at < 0 || at + SIZES.end > file.length) {
    throw file.toString("latin1", 0, 2) === "PK"
      ? new IsoglotError("corrupt-file", "The file is truncated: the end of its zip archive is missing.")
      : new IsoglotError("wrong-format", "The content is not a zip archive, as this format must be.");
  }
  const at64 = at - SIZES.locator64 - SIZES.end64;
  const [end, count, size, offset] =
    at64 >= 0 && file.readUInt32LE(at64) === SIGNATURES.end64
      ? [at64, read64(file, at64 + 32), read64(file, at64 + 40), read64(file, at64 + 48)]
      : [at, file.readUInt16LE(at + 10), file.readUInt32LE(at + 12), file.readUInt32LE(at + 16)];
  // Where the offset holds, spare bytes lie after the directory and not before the archive.
  const isInPlace = offset + size <= end && file.readUInt32LE(offset) === SIGNATURES.directoryEntry;
  const start = isInPlace ? offset : end - size;
  if (start < offset) throw damaged();
  return { start, end: start + size, count, shift: start - offset };
}

/** §4.5.1. */
function extraField(extra: Buffer, id: number): Buffer | undefined {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) === id) return extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2));
  }
  return undefined;
}

/** §4.5.3: of the size, the packed size and the offset, those that did not fit follow in that order. */
function widen(fields: number[], extra: Buffer): number[] {
  const wide = fields.includes(TOO_SMALL) ? extraField(extra, EXTRA_FIELDS.zip64) : undefined;
  let taken = 0;
  return wide ? fields.map((field) => (field === TOO_SMALL ? read64(wide, 8 * taken++) : field)) : fields;
}

/** §4.6.9: it counts only while the name that it was made for is unchanged. */
function unicodeName(name: Buffer, extra: Buffer): Buffer | undefined {
  const field = extraField(extra, EXTRA_FIELDS.unicodePath);
  return field && field.length > 5 && field.readUInt32LE(1) === crc32(name) ? field.subarray(5) : undefined;
}

/** Reads the directory's record at `at` (§4.3.12), and the header that it points to (§4.3.7). */
function readEntry(file: Buffer, at: number, shift: number): { entry: ZipEntry; next: number } {
  if (file.readUInt32LE(at) !== SIGNATURES.directoryEntry) throw damaged();
  if (file.readUInt16LE(at + 8) & ENCRYPTED) {
    const message = "The file is password-protected. Save a copy without the password and translate that.";
    throw new IsoglotError("password-required", message);
  }
  const extraStart = at + SIZES.directoryEntry + file.readUInt16LE(at + 28);
  const commentStart = extraStart + file.readUInt16LE(at + 30);
  const next = commentStart + file.readUInt16LE(at + 32);
  const extra = file.subarray(extraStart, commentStart);
  const fields = widen(
    [file.readUInt32LE(at + 24), file.readUInt32LE(at + 20), file.readUInt32LE(at + 42)],
    extra,
  );
  const header = (fields[2] ?? 0) + shift;
  if (file.readUInt32LE(header) !== SIGNATURES.localHeader) throw damaged();
  const nameEnd = header + SIZES.localHeader + file.readUInt16LE(header + 26);
  const start = nameEnd + file.readUInt16LE(header + 28);
  const end = start + (fields[1] ?? 0);
  if (end > file.length) throw damaged();
  // Some Windows programs put backslashes in the directory, and the right name in the header.
  const written = file.subarray(header + SIZES.localHeader, nameEnd);
  const rawName = unicodeName(written, extra) ?? written;
  const entry = {
    // Names in a code page must still differ from each other.
    name: rawName.toString(isUtf8(rawName) ? "utf8" : "latin1"),
    rawName,
    comment: file.subarray(commentStart, next),
    modified: file.readUInt32LE(at + 12),
    system: file.readUInt8(at + 5),
    attributes: file.readUInt32LE(at + 38),
    method: file.readUInt16LE(at + 10),
    crc: file.readUInt32LE(at + 16),
    size: fields[0] ?? 0,
    packed: file.subarray(start, end),
  };
  return { entry, next };
}

/** The entries in the directory's order. Nothing is unpacked. */
export function readEntries(file: Buffer, mostEntries: number): ZipEntry[] {
  const entries: ZipEntry[] = [];
  try {
    const { start, end, count, shift } = findDirectory(file);
    let packedSize = 0;
    for (let at = start; at < end || entries.length < count; ) {
      if (Math.max(count, entries.length + 1) > mostEntries)
        throw new IsoglotError("limit-exceeded", `It holds more than the limit of ${mostEntries} entries.`);
      const { entry, next } = readEntry(file, at, shift);
      entries.push(entry);
      packedSize += entry.packed.length;
      at = next;
    }
    // Entries that share their bytes would each get a copy of them in a rewritten zip.
    if (packedSize > file.length) throw damaged();
  } catch (error) {
    throw error instanceof RangeError ? damaged(error) : error;
  }
  return entries;
}
