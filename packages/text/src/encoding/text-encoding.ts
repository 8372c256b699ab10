import { isAscii, isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import {
  advise,
  IsoglotError,
  lineFinder,
  type Range,
  type TextEncoding,
  type Warning,
} from "@isoglot/model";
import { rankCodePages } from "./guess-encoding.js";

// Most files are UTF-8, so the code page tables load only when one is not.
const require = createRequire(import.meta.url);
const iconv = () => require("iconv-lite") as typeof import("iconv-lite");

export interface DecodedText {
  /** Without the byte-order mark. */
  text: string;
  encoding: TextEncoding;
  warnings: Warning[];
}

export interface DecodeOptions {
  /** The user's `encoding` setting. A byte-order mark outranks it. */
  encoding?: string;
  /** The language of the text, where it is known. It tells code pages apart. */
  from?: string;
  /** Finds where the format names its charset; the name is the first group. */
  declaration?: RegExp;
}

export const XML_DECLARATION = /^<\?xml[^>]*?\sencoding\s*=\s*["']([\w.:-]+)["']/;

const BYTE_ORDER_MARKS: Record<string, number[]> = {
  "utf-8": [0xef, 0xbb, 0xbf],
  "utf-32le": [0xff, 0xfe, 0, 0],
  "utf-32be": [0, 0, 0xfe, 0xff],
  "utf-16le": [0xff, 0xfe],
  "utf-16be": [0xfe, 0xff],
};

const asBuffer = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** The encoding that a byte-order mark shows, or the zero bytes of UTF-16 without one. */
export function markedEncoding(bytes: Uint8Array): TextEncoding | undefined {
  for (const [name, mark] of Object.entries(BYTE_ORDER_MARKS)) {
    if (mark.every((byte, index) => bytes[index] === byte)) return { name, bom: true };
  }
  const head = bytes.subarray(0, 1024);
  if (bytes.length % 2 || !head.includes(0)) return undefined;
  const zeros = (parity: number) => head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) < head.length / 16 || Math.min(even, odd) > Math.max(even, odd) / 8)
    return undefined;
  return { name: odd > even ? "utf-16le" : "utf-16be", bom: false };
}

/** Decodes bytes whose encoding is already known. */
export function decodeAs(bytes: Uint8Array, encoding: TextEncoding): string {
  const body = asBuffer(bytes).subarray(encoding.bom ? BYTE_ORDER_MARKS[encoding.name]?.length : 0);
  if (encoding.name === "utf-8") return body.toString("utf8");
  return iconv().decode(body, encoding.name, { stripBOM: false });
}

/** The text's bytes, or nothing where the encoding cannot hold it. */
export function encodeAs(text: string, encoding: TextEncoding): Uint8Array | undefined {
  const body = encoding.name === "utf-8" ? Buffer.from(text) : iconv().encode(text, encoding.name);
  if (!encoding.name.startsWith("utf-") && decodeAs(body, encoding) !== text) return undefined;
  return encoding.bom ? Buffer.concat([Buffer.from(BYTE_ORDER_MARKS[encoding.name] ?? []), body]) : body;
}

function knownName(label: string, bytes: Uint8Array): string | undefined {
  const name = label.toLowerCase();
  if (/^utf-?8$/.test(name)) return "utf-8";
  // Files that say Latin-1 may hold Windows quotes and dashes. One that holds none is not given any.
  const isLatin1 = /^(iso-?8859-1|latin-?1)$/.test(name);
  if (isLatin1 && bytes.some((byte) => byte >= 0x80 && byte < 0xa0)) return "windows-1252";
  return iconv().encodingExists(name) ? name : undefined;
}

function decodesCleanly(bytes: Uint8Array, name: string): boolean {
  return name === "utf-8" ? isUtf8(bytes) : !decodeAs(bytes, { name, bom: false }).includes("\ufffd");
}

function brokenUtf8(text: string): IsoglotError {
  const { line, column } = lineFinder(text)(text.indexOf("\ufffd"));
  return new IsoglotError(
    "unknown-encoding",
    `The text is UTF-8, but line ${line}, column ${column} holds a byte that is not. Save the file in one encoding.`,
  );
}

function guessName(bytes: Uint8Array, from: string | undefined): string {
  // Reading UTF-8 as a code page for the sake of a stray byte would garble all the rest.
  const asUtf8 = asBuffer(bytes).toString("utf8");
  const invalid = asUtf8.split("\ufffd").length - 1;
  if (asUtf8.replace(/\p{ASCII}+/gu, "").length > 3 * invalid) throw brokenUtf8(asUtf8);
  const name = rankCodePages(bytes, from).find((candidate) => decodesCleanly(bytes, candidate));
  if (name) return name;
  throw new IsoglotError(
    "unknown-encoding",
    advise("The text is not UTF-8, and its encoding is unclear.", "Name it with --encoding.", {
      kind: "set",
      setting: "encoding",
    }),
  );
}

const withIndices = new WeakMap<RegExp, RegExp>();

function findDeclaration(text: string, pattern: RegExp | undefined): (Range & { label: string }) | undefined {
  if (!pattern) return undefined;
  const indexed = withIndices.get(pattern) ?? new RegExp(pattern, `${pattern.flags}d`);
  withIndices.set(pattern, indexed);
  const match = indexed.exec(text.slice(0, 16_384));
  const [start, end] = match?.indices?.[1] ?? [];
  return start === undefined || end === undefined ? undefined : { start, end, label: text.slice(start, end) };
}

function chooseName(bytes: Uint8Array, options: DecodeOptions, warnings: Warning[]): string {
  if (options.encoding) {
    const name = knownName(options.encoding, bytes);
    if (name && decodesCleanly(bytes, name)) return name;
    const cause = name ? "The text is not valid" : "There is no encoding called";
    throw new IsoglotError("unknown-encoding", `${cause} ${options.encoding}.`);
  }
  // Valid UTF-8 beyond ASCII is no accident, whatever a stale declaration says.
  const isPlain = isAscii(bytes);
  if (!isPlain && isUtf8(bytes)) return "utf-8";
  const label = findDeclaration(asBuffer(bytes).toString("latin1", 0, 16_384), options.declaration)?.label;
  const declared = label && !/^utf-?(16|32)/i.test(label) ? knownName(label, bytes) : undefined;
  if (isPlain) return declared ?? "utf-8";
  if (declared && decodesCleanly(bytes, declared)) return declared;
  const name = guessName(bytes, options.from);
  const cause = `The text is not UTF-8 and was read as ${name}.`;
  const advice = advise(cause, "If that is wrong, name it with --encoding.", {
    kind: "set",
    setting: "encoding",
  });
  warnings.push({ code: "encoding-guessed", ...advice });
  return name;
}

/** The one place where a text file's bytes become a string. */
export function decodeText(bytes: Uint8Array, options: DecodeOptions = {}): DecodedText {
  const warnings: Warning[] = [];
  const encoding = markedEncoding(bytes) ?? { name: chooseName(bytes, options, warnings), bom: false };
  const text = decodeAs(bytes, encoding);
  if (encoding.bom && encoding.name === "utf-8" && !isUtf8(bytes)) throw brokenUtf8(text);
  const declaration = findDeclaration(text, options.declaration);
  if (declaration) encoding.declaration = { start: declaration.start, end: declaration.end };
  return { text, encoding, warnings };
}
