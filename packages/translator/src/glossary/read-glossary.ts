import { basename, extname } from "node:path";
import { IsoglotError, messageOf } from "@isoglot/model";
import { readBytes } from "@isoglot/platform/files";
import { decodeText } from "@isoglot/text/encoding";
import { parseTable } from "@isoglot/text/table";
import { findHeader, termsFromTable } from "./from-table.js";
import { termsFromTree } from "./from-tree.js";
import type { Term } from "./term.js";

const MAX_MEGABYTES = 50;

export function rowsOf(text: string): string[][] {
  const withoutComments = text.replace(/^(?:(?:#[ \t][^\r\n]*)?(?:\r\n?|\n))+/, "");
  return parseTable(withoutComments, ",").rows.map((row) => row.map(({ value }) => value));
}

/** A workbook may have a sheet of instructions beside its terms, so sheets with a header are preferred. */
async function termsFromWorkbook(bytes: Uint8Array): Promise<Term[]> {
  const { readSheetTexts } = await import("@isoglot/extractors/sheet-texts");
  const sheets = (await readSheetTexts(bytes)).filter((rows) => rows.length > 0);
  const headed = sheets.filter((rows) => findHeader(rows) >= 0);
  return (headed.length > 0 ? headed : sheets.slice(0, 1)).flatMap((rows) => termsFromTable(rows));
}

async function parseJson(text: string): Promise<unknown> {
  const { parse, printParseErrorCode } = await import("jsonc-parser");
  const errors: Parameters<typeof parse>[1] = [];
  const tree: unknown = parse(text, errors, { allowTrailingComma: true });
  const [error] = errors;
  if (!error) return tree;
  const line = text.slice(0, error.offset).split("\n").length;
  throw new Error(`malformed JSON at line ${line} (${printParseErrorCode(error.error)})`);
}

export async function parseGlossary(bytes: Buffer, extension: string): Promise<Term[]> {
  const signature = bytes.toString("latin1", 0, 4);
  if (signature === "PK\x03\x04") return termsFromWorkbook(bytes);
  if (signature === "\xd0\xcf\x11\xe0")
    throw new Error("it is an old or password-protected workbook. Save it as XLSX or CSV");
  // A glossary pasted from a chat still has its fence.
  const text = decodeText(bytes)
    .text.replace(/\r\n?/g, "\n")
    .replace(/^```\w*$/gm, "");
  if (/^\.ya?ml$/.test(extension)) {
    const { parse } = await import("yaml");
    return termsFromTree(parse(text, { merge: true, uniqueKeys: false, logLevel: "error" }));
  }
  if (/^\.jsonc?$/.test(extension) || /^\s*(\{|\[\s*["{[])/.test(text))
    return termsFromTree(await parseJson(text));
  if (/^\s*<|\0/.test(text)) throw new Error("it is not CSV, XLSX, JSON or YAML");
  return termsFromTable(rowsOf(text));
}

/** Reads a glossary in CSV, XLSX, JSON or YAML. Throws `invalid-glossary`, also where it holds no term. */
export async function readGlossary(path: string): Promise<Term[]> {
  try {
    const terms = await parseGlossary(await readBytes(path, MAX_MEGABYTES), extname(path).toLowerCase());
    if (terms.length === 0) throw new Error("it holds no terms");
    return terms;
  } catch (cause) {
    const [reason = ""] = messageOf(cause).split("\n");
    const message = `The glossary ${basename(path)} cannot be used: ${reason.replace(/[.:]$/, "")}.`;
    throw new IsoglotError("invalid-glossary", message, { cause });
  }
}
