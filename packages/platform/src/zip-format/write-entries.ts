import { isAscii, isUtf8 } from "node:buffer";
import { isFolder, SIGNATURES, SIZES, type ZipEntry } from "./entry.js";

/** Version 2.0 brought Deflate and folders. */
const VERSION = 20;
const UTF8_NAME = 1 << 11;
const FOLDER_ATTRIBUTE = 0x10;

/** The fields that a header (§4.3.7) and a record of the directory (§4.3.12) have in common. */
function writeFacts(file: Buffer, at: number, entry: ZipEntry): void {
  const { rawName } = entry;
  file.writeUInt16LE(VERSION, at);
  file.writeUInt16LE(!isAscii(rawName) && isUtf8(rawName) ? UTF8_NAME : 0, at + 2);
  file.writeUInt16LE(entry.method, at + 4);
  file.writeUInt32LE(entry.modified, at + 6);
  file.writeUInt32LE(entry.crc, at + 10);
  file.writeUInt32LE(entry.packed.length, at + 14);
  file.writeUInt32LE(entry.size, at + 18);
  file.writeUInt16LE(rawName.length, at + 22);
}

const bodySize = ({ rawName, packed }: ZipEntry) => SIZES.localHeader + rawName.length + packed.length;
const recordSize = ({ rawName, comment }: ZipEntry) => SIZES.directoryEntry + rawName.length + comment.length;

/** A zip of these entries. The limits on what is read keep it below the sizes that need Zip64. */
export function writeEntries(entries: readonly ZipEntry[]): Buffer {
  const directoryStart = entries.reduce((sum, entry) => sum + bodySize(entry), 0);
  const directorySize = entries.reduce((sum, entry) => sum + recordSize(entry), 0);
  const file = Buffer.alloc(directoryStart + directorySize + SIZES.end);
  let header = 0;
  let record = directoryStart;
  for (const entry of entries) {
    const { rawName, comment } = entry;
    file.writeUInt32LE(SIGNATURES.localHeader, header);
    writeFacts(file, header + 4, entry);
    file.set(rawName, header + SIZES.localHeader);
    file.set(entry.packed, header + SIZES.localHeader + rawName.length);

    file.writeUInt32LE(SIGNATURES.directoryEntry, record);
    file.writeUInt16LE(VERSION | ((entry.system ?? 0) << 8), record + 4);
    writeFacts(file, record + 6, entry);
    file.writeUInt16LE(comment.length, record + 32);
    file.writeUInt32LE(entry.attributes ?? (isFolder(entry) ? FOLDER_ATTRIBUTE : 0), record + 38);
    file.writeUInt32LE(header, record + 42);
    file.set(rawName, record + SIZES.directoryEntry);
    file.set(comment, record + SIZES.directoryEntry + rawName.length);
    header += bodySize(entry);
    record += recordSize(entry);
  }
  file.writeUInt32LE(SIGNATURES.end, record);
  file.writeUInt16LE(entries.length, record + 8);
  file.writeUInt16LE(entries.length, record + 10);
  file.writeUInt32LE(directorySize, record + 12);
  file.writeUInt32LE(directoryStart, record + 16);
  return file;
}
