import { extname } from "node:path";
import {
  advise,
  type Content,
  IsoglotError,
  isOnDisk,
  type Settings,
  type SiteGenerator,
  type Warning,
} from "@isoglot/model";
import { loadContent, readRange } from "@isoglot/platform/content";
import { decodeAs, markedEncoding } from "@isoglot/text/encoding";
import type { Format } from "./format.js";
import { allFormats, formatOfMime, formatOfName, PLAIN_TEXT, resolveFormat, ZIP } from "./table.js";

export interface Source<C extends Content = Uint8Array> {
  bytes: C;
  /** The file's name without its folder. Standard input has none. */
  name?: string;
  /** Where it lies, which for a locale file can say its language. By default its name. */
  path?: string;
  /** Told by whoever read the file from its project. The engine looks at no disk itself. */
  site?: SiteGenerator;
  /** Of a locale file, the only keys to read, since the translations of the others are up to date. */
  onlyKeys?: string[];
}

export interface DetectedFormat {
  format: Format;
  warnings: Warning[];
}

/** A zip, or an OLE compound file. */
const CONTAINER = /^(504b0304|504b0506|d0cf11e0)/;

/** The start of the content, where it is text. */
function textHead(start: Uint8Array): string | undefined {
  const head = decodeAs(start, markedEncoding(start) ?? { name: "utf-8", bom: false });
  const controls = head.match(/[^\P{Cc}\t\n\f\r]/gu)?.length ?? 0;
  return head.includes("\0") || controls > 2 + head.length / 50 ? undefined : head;
}

async function mimeOfSignature(bytes: Content): Promise<string | undefined> {
  if (CONTAINER.test((await readRange(bytes, 0, 4)).toString("hex"))) {
    return (await import("./containers.js")).identifyContainer(await loadContent(bytes));
  }
  const { fileTypeFromBuffer, fileTypeFromFile } = await import("file-type");
  const found = isOnDisk(bytes) ? fileTypeFromFile(bytes.path) : fileTypeFromBuffer(bytes);
  return (await found.catch(() => undefined))?.mime;
}

function fromContent(format: Format, { name }: Source<Content>, named: Format | undefined): DetectedFormat {
  if (!named || named === format || format.extensions.includes(extname(name ?? "").toLowerCase())) {
    return { format, warnings: [] };
  }
  const message = `The name says ${named.name}, but the content is ${format.name}, and so is the output.`;
  return { format, warnings: [{ code: "format-mismatch", message }] };
}

function mislabelled(named: Format, actual: string): IsoglotError {
  return new IsoglotError("wrong-format", `The name says ${named.name}, but the content is ${actual}.`);
}

async function detectBinary(
  source: Source<Content>,
  named: Format | undefined,
  force: boolean,
): Promise<DetectedFormat> {
  const mime = await mimeOfSignature(source.bytes);
  const format = mime === undefined ? undefined : formatOfMime(mime);
  // Many formats are zips. Only its name, or the lack of one, makes a zip an archive of documents.
  const isOtherZip = format === ZIP && named !== ZIP && extname(source.name ?? "") !== "" && !force;
  if (format && !isOtherZip) return fromContent(format, source, named);
  // Its own reader can say best what is wrong with it; a user's format may have no known signature at all.
  if (named?.binary && !mime) return { format: named, warnings: [] };
  if (force && !named?.binary) return { format: named ?? PLAIN_TEXT, warnings: [] };
  if (named) throw mislabelled(named, mime ?? "not text");
  throw new IsoglotError(
    "unsupported-format",
    `Isoglot does not translate ${mime ?? "this kind of binary file"}.`,
  );
}

function detectText(
  head: string,
  { name }: Source<Content>,
  named: Format | undefined,
  force: boolean,
): Format {
  const recognised = allFormats().filter((format) => format.recognises?.(head));
  if (named?.binary) throw mislabelled(named, recognised[0]?.name ?? "plain text");
  if (named) return recognised.find(({ refines }) => refines === named.mime) ?? named;
  const format = recognised.find(({ refines }) => refines) ?? recognised[0];
  if (format) return format;
  const extension = extname(name ?? "");
  if (force || name === undefined || (!extension && !name.startsWith("."))) return PLAIN_TEXT;
  throw new IsoglotError(
    "unsupported-format",
    advise(
      `Isoglot does not know ${extension || name} files.`,
      "Use --force to translate it as plain text.",
      { kind: "set", setting: "force", value: true },
    ),
  );
}

/** Content first, then the extension. The `format` setting overrides both. */
export async function detectFormat(
  source: Source<Content>,
  settings: Pick<Settings, "format" | "force">,
): Promise<DetectedFormat> {
  if (source.bytes.length === 0) throw new IsoglotError("empty-file", "The file is empty.");
  if (settings.format) return { format: resolveFormat(settings.format), warnings: [] };
  const named = source.name === undefined ? undefined : formatOfName(source.name);
  const start = await readRange(source.bytes, 0, 8192);
  const head = textHead(start);
  // A PDF can be text for its first kilobytes, and readers allow other bytes before its header.
  const pdf = formatOfMime("application/pdf");
  const pdfHeader = start.subarray(0, 1024).indexOf("%PDF-");
  if (pdf && (pdfHeader === 0 || (pdfHeader > 0 && named === pdf))) return fromContent(pdf, source, named);
  // Rich Text is made of characters, but is no text to splice. Many a .doc file is one.
  const rtf = formatOfMime("application/rtf");
  if (rtf && /^\s*\{\\rtf\d/.test(head ?? start.toString("latin1", 0, 16)))
    return fromContent(rtf, source, named);
  if (head === undefined) return detectBinary(source, named, settings.force);
  return { format: detectText(head, source, named, settings.force), warnings: [] };
}
