import type { Workload } from "./format.js";
import { PICTURE_HOLDERS } from "./options.js";
import { formatOfMime, formatOfName, ZIP } from "./table.js";
import { isForTranslating } from "./tool-files.js";

/** How much of an archive's end is read to tell its queue. It holds the list of entries, or all of a small one. */
export const TAIL_BYTES = 16 * 2 ** 20;

/** A record of a zip's directory: its signature, and the offsets of its name's length and its name (APPNOTE §4.3.12). */
const RECORD = { signature: "PK\x01\x02", nameLength: 28, name: 46 };

const HEAVIEST_FIRST: readonly Workload[] = ["audio", "ocr", "documents"];

function namesIn(tail: Buffer): string[] {
  const names: string[] = [];
  const next = (from: number) => tail.indexOf(RECORD.signature, from, "latin1");
  for (let at = next(0); at >= 0 && at + RECORD.name < tail.length; at = next(at + RECORD.name)) {
    const start = at + RECORD.name;
    names.push(tail.toString("utf8", start, start + tail.readUInt16LE(at + RECORD.nameLength)));
  }
  return names.filter(isForTranslating);
}

/** An archive inside that is too large to look into is taken to hold scans. */
async function workloadOfArchive(
  tail: Buffer,
  budget: { bytes: number; archives: number },
): Promise<Workload> {
  const found = new Set<Workload | undefined>();
  const names = namesIn(tail);
  for (const name of names) found.add(formatOfName(name)?.workload);
  const nested = names.filter((name) => formatOfName(name) === ZIP);
  const { openZip } = await import("@isoglot/platform/zip");
  try {
    const zip = nested.length > 0 ? await openZip(tail) : undefined;
    for (const name of nested.filter((each) => zip?.has(each))) {
      budget.bytes -= zip?.sizeOf(name) ?? 0;
      const fits = zip && budget.bytes >= 0 && --budget.archives >= 0;
      found.add(fits ? await workloadOfArchive(zip.read(name), budget) : "ocr");
    }
  } catch {
    found.add("ocr");
  }
  return HEAVIEST_FIRST.find((workload) => found.has(workload)) ?? "documents";
}

/** With `--pictures`, a document that can hold pictures needs OCR, and so does an archive of them. */
export function workloadWith({ pictures }: { pictures?: unknown }, name: string, usual: Workload): Workload {
  const format = formatOfName(name);
  const needsOcr = pictures === true && format && (format === ZIP || PICTURE_HOLDERS.has(format));
  return needsOcr && usual === "documents" ? "ocr" : usual;
}

const isMail = (name: string) => formatOfName(name)?.mime === "message/rfc822";

/** By the names of its attachments. A picture without the word "attachment" before it is one that the body shows. */
function workloadOfMail(tail: Buffer): Workload {
  const names = tail
    .toString("latin1")
    .matchAll(/attachment;\s{0,20}filename[^\r\n]{0,300}?(\.\w{2,4})["';?\r\n]/gi);
  const found = Array.from(names, ([, extension]) => formatOfName(`a${extension}`)?.workload);
  return HEAVIEST_FIRST.find((workload) => found.includes(workload)) ?? "documents";
}

/** Whether `guessWorkload` will ask for a file's end. */
export const needsTail = (name: string): boolean => formatOfName(name) === ZIP || isMail(name);

/** Which queue a file belongs in: that of its heaviest content. A wrong guess costs time, and nothing else. */
export async function guessWorkload(
  name: string,
  { head, tail }: { head?: Buffer; tail?: Buffer },
): Promise<Workload> {
  if (tail && isMail(name)) return workloadOfMail(tail);
  if (tail && needsTail(name)) return workloadOfArchive(tail, { bytes: TAIL_BYTES, archives: 100 });
  const { fileTypeFromBuffer } = await import("file-type");
  const mime = head && (await fileTypeFromBuffer(head).catch(() => undefined))?.mime;
  return ((mime && formatOfMime(mime)) || formatOfName(name))?.workload ?? "documents";
}
