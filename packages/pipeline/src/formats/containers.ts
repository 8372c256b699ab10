import { IsoglotError } from "@isoglot/model";
import { decodeText } from "@isoglot/text/encoding";

const MAIN_CONTENT_TYPE = /["'](application\/vnd\.[\w.-]+)\.main(?:\+xml)?["']/;

/** The stream that marks each format, in lower case. */
const OLE_STREAMS: Record<string, string> = {
  worddocument: "application/msword",
  "powerpoint document": "application/vnd.ms-powerpoint",
  workbook: "application/vnd.ms-excel",
  book: "application/vnd.ms-excel",
};

/** Offsets and sizes from [MS-CFB] §2.2 and §2.6.1. */
const HEADER = {
  sectorShift: 30,
  firstDirectorySector: 48,
  firstIndexSector: 68,
  index: 76,
  indexCount: 109,
};
const ENTRY = { size: 128, nameLength: 64, left: 68, right: 72, child: 76 };
const LAST_REGULAR_ID = 0xfffffffa;

async function identifyZip(bytes: Uint8Array): Promise<string> {
  const { openZip } = await import("@isoglot/platform/zip");
  const zip = await openZip(bytes);
  const stated = zip.has("mimetype") ? zip.read("mimetype").toString().trim() : "";
  if (/^[\w.+-]+\/[\w.+-]+$/.test(stated)) return stated;
  const types = zip.names.find((name) => name.toLowerCase() === "[content_types].xml");
  const main = types && MAIN_CONTENT_TYPE.exec(decodeText(zip.read(types)).text)?.[1];
  if (main) return main.replace(/macroEnabled(Template)?$/i, "macroEnabled.12");
  return zip.has("META-INF/container.xml") ? "application/epub+zip" : "application/zip";
}

function oleDirectory(file: Buffer): Buffer {
  const size = 2 ** file.readUInt16LE(HEADER.sectorShift);
  const perSector = size / 4;
  const offsetOf = (sector: number) => (sector + 1) * size;
  const word = (sector: number, index: number) => file.readUInt32LE(offsetOf(sector) + 4 * index);

  function tableSector(index: number): number {
    if (index < HEADER.indexCount) return file.readUInt32LE(HEADER.index + 4 * index);
    let sector = file.readUInt32LE(HEADER.firstIndexSector);
    let rest = index - HEADER.indexCount;
    for (; rest >= perSector - 1; rest -= perSector - 1) sector = word(sector, perSector - 1);
    return word(sector, rest);
  }

  if (size !== 512 && size !== 4096) throw new RangeError("Unknown sector size");
  const chain = new Set<number>();
  let sector = file.readUInt32LE(HEADER.firstDirectorySector);
  while (sector <= LAST_REGULAR_ID && !chain.has(sector)) {
    chain.add(sector);
    sector = word(tableSector(Math.floor(sector / perSector)), sector % perSector);
  }
  return Buffer.concat([...chain].map((link) => file.subarray(offsetOf(link), offsetOf(link + 1))));
}

/** Only the top level counts: a document can embed a workbook. */
function oleStreamNames(file: Buffer): string[] {
  const directory = oleDirectory(file);
  const names: string[] = [];
  const ids = new Set([directory.readUInt32LE(ENTRY.child)]);
  for (const id of ids) {
    if (id > LAST_REGULAR_ID) continue;
    const entry = directory.subarray(id * ENTRY.size);
    names.push(entry.toString("utf16le", 0, entry.readUInt16LE(ENTRY.nameLength) - 2).toLowerCase());
    ids.add(entry.readUInt32LE(ENTRY.left)).add(entry.readUInt32LE(ENTRY.right));
  }
  return names;
}

function identifyOle(file: Buffer): string {
  let names: string[];
  try {
    names = oleStreamNames(file);
  } catch (cause) {
    throw new IsoglotError("corrupt-file", "The Office file is damaged or truncated.", { cause });
  }
  // [MS-OFFCRYPTO] §2.3.4.4: a protected .docx, .pptx or .xlsx is an OLE file around the encrypted zip.
  if (names.includes("encryptedpackage")) {
    const message = "The file is password-protected. Save a copy without the password and translate that.";
    throw new IsoglotError("password-required", message);
  }
  return Object.entries(OLE_STREAMS).find(([stream]) => names.includes(stream))?.[1] ?? "application/x-cfb";
}

/** The MIME type of a zip or an OLE compound file, told by the parts that it holds. */
export async function identifyContainer(bytes: Uint8Array): Promise<string> {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return file.toString("latin1", 0, 2) === "PK" ? identifyZip(file) : identifyOle(file);
}
