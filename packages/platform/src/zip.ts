import { posix } from "node:path";
import { constants, crc32, deflateRawSync, inflateRawSync } from "node:zlib";
import { IsoglotError, messageOf } from "@isoglot/model";
import { isFolder, METHODS, type ZipEntry } from "./zip-format/entry.js";
import { readEntries } from "./zip-format/read-entries.js";
import { writeEntries } from "./zip-format/write-entries.js";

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

export interface Zip {
  /** The files, without folders, in the zip's order. */
  names: string[];
  has(name: string): boolean;
  /** Unzipped, by the zip's own word. */
  sizeOf(name: string): number;
  /** Whether it is a symbolic link, whose content is a path. */
  isLink(name: string): boolean;
  /** Throws where an entry is past a limit, without unzipping it. */
  refuseBomb(name: string): void;
  /** Throws where the entry is missing, damaged or past a limit. */
  read(name: string): Buffer;
  /** A zip with these entries replaced or added. The others keep their order and compressed bytes. */
  rewrite(changes: ReadonlyMap<string, Uint8Array>): Promise<Uint8Array>;
}

type Entries = ReadonlyMap<string, ZipEntry>;

/** New entries get 1 January 1980, the earliest date that a zip can hold, so that equal content gives equal bytes. */
const EPOCH = 0x0021_0000;
/** Quicker than zlib's usual 6, for Office files that are 1.5% larger. */
const DEFLATE_LEVEL = 3;
/** The kind of file, in the mode that a Unix zip keeps in the upper half of its attributes. */
const UNIX_KIND = { mask: 0o170000, link: 0o120000 };
/** ODF 1.3 part 2 §3.3 and EPUB 3.3 §4.3.3: this entry comes first and is not compressed. */
const MIMETYPE = "mimetype";

function refuseBomb({ name, size, packed }: ZipEntry): void {
  if (size > ZIP_LIMITS.ratioFromMb * MB && size > packed.length * ZIP_LIMITS.ratio) {
    const message = `${name} unzips to more than the limit of ${ZIP_LIMITS.ratio} times its zipped size.`;
    throw new IsoglotError("limit-exceeded", message);
  }
}

function unpack(entry: ZipEntry): Buffer {
  const { name, size, method, packed, crc } = entry;
  if (size === 0 && crc === 0) return Buffer.alloc(0);
  if (size > ZIP_LIMITS.entryMb * MB) {
    throw new IsoglotError(
      "limit-exceeded",
      `${name} unzips to more than the limit of ${ZIP_LIMITS.entryMb} MB.`,
    );
  }
  refuseBomb(entry);
  if (method !== METHODS.stored && method !== METHODS.deflated) {
    throw new IsoglotError(
      "corrupt-file",
      `${name} is packed by method ${method}, and Isoglot reads only Deflate.`,
    );
  }
  let content: Buffer;
  try {
    // The limits were checked against the stated size, so the entry may not grow beyond it.
    content =
      method === METHODS.stored
        ? Buffer.from(packed)
        : inflateRawSync(packed, { maxOutputLength: size || 1, chunkSize: size + constants.Z_MIN_CHUNK });
  } catch (cause) {
    const fault = cause instanceof RangeError ? "it unzips to more than its stated size" : messageOf(cause);
    throw new IsoglotError("corrupt-file", `${name} is damaged: ${fault}.`, { cause });
  }
  if (crc32(content) !== crc) {
    throw new IsoglotError("corrupt-file", `${name} is damaged: its checksum is wrong.`);
  }
  return content;
}

function pack(name: string, content: Uint8Array, old: ZipEntry | undefined): ZipEntry {
  const { rawName = Buffer.from(name), comment = Buffer.alloc(0), modified = EPOCH } = old ?? {};
  const method = name === MIMETYPE ? METHODS.stored : METHODS.deflated;
  const packed = method === METHODS.stored ? content : deflateRawSync(content, { level: DEFLATE_LEVEL });
  return {
    ...old,
    name,
    rawName,
    comment,
    modified,
    method,
    crc: crc32(content),
    size: content.length,
    packed,
  };
}

function write(old: Entries, changes: ReadonlyMap<string, Uint8Array>): Uint8Array {
  const entries = new Map(old);
  const mimetype = old.get(MIMETYPE);
  if (mimetype) entries.set(MIMETYPE, pack(MIMETYPE, unpack(mimetype), mimetype));
  for (const [name, content] of changes) entries.set(name, pack(name, content, old.get(name)));
  const rank = ({ name }: ZipEntry) => Number(name !== MIMETYPE);
  return writeEntries([...entries.values()].sort((a, b) => rank(a) - rank(b)));
}

/** "./word//document.xml" is "word/document.xml", and no name leads out of the zip. */
function tidied(entry: ZipEntry): ZipEntry {
  if (!/(^|\/)\.\.?\/|\/\//.test(entry.name)) return entry;
  const name = posix.normalize(`/${entry.name}`).slice(1);
  return { ...entry, name, rawName: Buffer.from(name) };
}

export async function openZip(bytes: Uint8Array): Promise<Zip> {
  const listed = readEntries(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), ZIP_LIMITS.entries);
  if (listed.reduce((sum, { size }) => sum + size, 0) > ZIP_LIMITS.unzippedMb * MB) {
    throw new IsoglotError(
      "limit-exceeded",
      `It unzips to more than the limit of ${ZIP_LIMITS.unzippedMb} MB.`,
    );
  }
  const entries = new Map<string, ZipEntry>();
  for (const entry of listed.map(tidied)) if (entry.name) entries.set(entry.name, entry);
  function entryOf(name: string): ZipEntry {
    const entry = entries.get(name);
    if (!entry) throw new IsoglotError("corrupt-file", `The part ${name} is missing.`);
    return entry;
  }
  return {
    names: [...entries.values()].filter((entry) => !isFolder(entry)).map(({ name }) => name),
    has: (name) => entries.has(name) && !name.endsWith("/"),
    sizeOf: (name) => entryOf(name).size,
    isLink: (name) => (((entryOf(name).attributes ?? 0) >>> 16) & UNIX_KIND.mask) === UNIX_KIND.link,
    refuseBomb: (name) => refuseBomb(entryOf(name)),
    read: (name) => unpack(entryOf(name)),
    rewrite: async (changes) => write(entries, changes),
  };
}

/** A new zip. A string is written as UTF-8. */
export async function createZip(files: Record<string, string | Uint8Array>): Promise<Uint8Array> {
  const entries = Object.entries(files).map(
    ([name, content]) => [name, typeof content === "string" ? Buffer.from(content) : content] as const,
  );
  return write(new Map(), new Map(entries));
}
