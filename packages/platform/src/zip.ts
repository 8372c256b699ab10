import { createRequire } from "node:module";
import { promisify } from "node:util";
import { crc32, deflateRaw, inflateRawSync } from "node:zlib";
import { IsoglotError, messageOf } from "@isoglot/model";
import JSZip from "jszip";

const MB = 2 ** 20;

export const ZIP_LIMITS = {
  entries: 50_000,
  unzippedMb: 4000,
  /** For an entry that is read. Pictures and films are copied without being unzipped. */
  entryMb: 400,
  /** Real XML shrinks to a hundredth at best. This applies to entries above `ratioFromMb`. */
  ratio: 500,
  ratioFromMb: 32,
};

/** An entry as jszip holds it. Its own inflater is JavaScript and has no bound, so zlib does that work. */
interface Packed {
  compressedSize: number;
  uncompressedSize: number;
  crc32: number;
  compression: Method;
  compressedContent: Uint8Array;
}

interface Method {
  magic: string;
}

const require = createRequire(import.meta.url);
const METHODS = require("jszip/lib/compressions") as Record<"STORE" | "DEFLATE", Method>;
const PackedEntry = require("jszip/lib/compressedObject") as new (
  compressedSize: number,
  uncompressedSize: number,
  crc32: number,
  compression: Method,
  content: Uint8Array,
) => Packed;

export interface Zip {
  /** The files, without folders, in the zip's order. */
  names: string[];
  has(name: string): boolean;
  /** Throws where the entry is missing, damaged or past a limit. */
  read(name: string): Buffer;
  /** A zip with these entries replaced or added. The others keep their order and compressed bytes. */
  rewrite(changes: ReadonlyMap<string, Uint8Array>): Promise<Uint8Array>;
}

const END_OF_DIRECTORY = Buffer.from("PK\x05\x06", "latin1");
const END_OF_DIRECTORY_SIZE = 22;
const ENTRY_COUNT_OFFSET = 10;
/** New entries get the earliest date that a zip can hold, so that equal content gives equal bytes. */
const EPOCH = new Date(Date.UTC(1980, 0, 1));

/** Nothing for a folder or an empty file. */
function packedOf(entry: JSZip.JSZipObject): Packed | undefined {
  const { _data: data } = entry as unknown as { _data: unknown };
  return data instanceof PackedEntry ? data : undefined;
}

/** jszip reads sizes as signed numbers. */
const sizeOf = (packed: Packed | undefined) => (packed?.uncompressedSize ?? 0) >>> 0;

function checkEntryCount(count: number): void {
  if (count <= ZIP_LIMITS.entries) return;
  throw new IsoglotError("limit-exceeded", `It holds more than the limit of ${ZIP_LIMITS.entries} entries.`);
}

async function load(bytes: Buffer): Promise<JSZip> {
  const end = bytes.lastIndexOf(END_OF_DIRECTORY);
  if (end < 0 || end + END_OF_DIRECTORY_SIZE > bytes.length) {
    throw bytes.toString("latin1", 0, 2) === "PK"
      ? new IsoglotError("corrupt-file", "The file is truncated: the end of its zip archive is missing.")
      : new IsoglotError("wrong-format", "The content is not a zip archive, as this format must be.");
  }
  checkEntryCount(bytes.readUInt16LE(end + ENTRY_COUNT_OFFSET));
  try {
    return await JSZip.loadAsync(bytes, { createFolders: false });
  } catch (cause) {
    if (/encrypted/i.test(messageOf(cause))) {
      const message = "The file is password-protected. Save a copy without the password and translate that.";
      throw new IsoglotError("password-required", message, { cause });
    }
    throw new IsoglotError("corrupt-file", "The file's zip archive is damaged or truncated.", { cause });
  }
}

function unpack(name: string, packed: Packed): Buffer {
  const size = sizeOf(packed);
  if (size > ZIP_LIMITS.entryMb * MB) {
    throw new IsoglotError(
      "limit-exceeded",
      `${name} unzips to more than the limit of ${ZIP_LIMITS.entryMb} MB.`,
    );
  }
  if (size > ZIP_LIMITS.ratioFromMb * MB && size > packed.compressedSize * ZIP_LIMITS.ratio) {
    const message = `${name} unzips to more than the limit of ${ZIP_LIMITS.ratio} times its zipped size.`;
    throw new IsoglotError("limit-exceeded", message);
  }
  let content: Buffer;
  try {
    // The limits were checked against the stated size, so the entry may not grow beyond it.
    content =
      packed.compression === METHODS.STORE
        ? Buffer.from(packed.compressedContent)
        : inflateRawSync(packed.compressedContent, { maxOutputLength: size });
  } catch (cause) {
    const fault = cause instanceof RangeError ? "it unzips to more than its stated size" : messageOf(cause);
    throw new IsoglotError("corrupt-file", `${name} is damaged: ${fault}.`, { cause });
  }
  if (crc32(content) !== packed.crc32 >>> 0) {
    throw new IsoglotError("corrupt-file", `${name} is damaged: its checksum is wrong.`);
  }
  return content;
}

async function pack(content: Uint8Array, stored: boolean): Promise<Packed> {
  const body = stored ? content : await promisify(deflateRaw)(content);
  const method = stored ? METHODS.STORE : METHODS.DEFLATE;
  return new PackedEntry(body.length, content.length, crc32(content), method, body);
}

async function write(old: JSZip, changes: ReadonlyMap<string, Uint8Array>): Promise<Uint8Array> {
  // ODF 1.3 part 2 §3.3 and EPUB 3.3 §4.3.3: `mimetype` comes first and is not compressed.
  const names = [...new Set([...Object.keys(old.files), ...changes.keys()])].sort(
    (a, b) => Number(b === "mimetype") - Number(a === "mimetype"),
  );
  const contents = await Promise.all(
    names.map((name) => {
      const [change, entry] = [changes.get(name), old.files[name]];
      return change ? pack(change, name === "mimetype") : entry && packedOf(entry);
    }),
  );
  const zip = new JSZip();
  for (const [index, name] of names.entries()) {
    const packed = contents[index];
    const { date = EPOCH, dir = false, comment } = old.files[name] ?? {};
    const compression = packed?.compression === METHODS.DEFLATE && name !== "mimetype" ? "DEFLATE" : "STORE";
    const data = (packed ?? "") as unknown as Uint8Array;
    zip.file(name, data, { date, dir, comment, compression, binary: true, createFolders: false });
  }
  return zip.generateAsync({ type: "nodebuffer" });
}

export async function openZip(bytes: Uint8Array): Promise<Zip> {
  const zip = await load(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  const entries = Object.values(zip.files);
  checkEntryCount(entries.length);
  if (entries.reduce((sum, entry) => sum + sizeOf(packedOf(entry)), 0) > ZIP_LIMITS.unzippedMb * MB) {
    throw new IsoglotError(
      "limit-exceeded",
      `It unzips to more than the limit of ${ZIP_LIMITS.unzippedMb} MB.`,
    );
  }
  return {
    names: entries.filter(({ dir }) => !dir).map(({ name }) => name),
    has: (name) => zip.files[name]?.dir === false,
    read(name) {
      const entry = zip.files[name];
      if (!entry) throw new IsoglotError("corrupt-file", `The part ${name} is missing.`);
      const packed = packedOf(entry);
      return packed ? unpack(name, packed) : Buffer.alloc(0);
    },
    rewrite: (changes) => write(zip, changes),
  };
}

/** A new zip. A string is written as UTF-8. */
export function createZip(files: Record<string, string | Uint8Array>): Promise<Uint8Array> {
  const entries = Object.entries(files).map(
    ([name, content]) => [name, typeof content === "string" ? Buffer.from(content) : content] as const,
  );
  return write(new JSZip(), new Map(entries));
}
