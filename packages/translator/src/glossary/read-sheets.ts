import { decodeText } from "@isoglot/platform/text-encoding";
import {
  childElements,
  descendants,
  findChild,
  parseXml,
  textOf,
  type XmlElement,
} from "@isoglot/platform/xml";
import { openZip } from "@isoglot/platform/zip";

/** A string's text without its furigana (`rPh`), and with ECMA-376's `_x000D_` escapes undone. */
function stringOf(item: XmlElement): string {
  const runs = descendants(item, "t").filter(({ parent }) => parent?.local !== "rPh");
  return runs
    .map(textOf)
    .join("")
    .replace(/_x([\da-f]{4})_/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
}

function columnOf(reference: string | undefined): number | undefined {
  const letters = /^[A-Z]{1,3}/.exec(reference ?? "")?.[0];
  return letters
    ? [...letters].reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0) - 1
    : undefined;
}

function rowOf(row: XmlElement, shared: string[]): string[] {
  const cells: string[] = [];
  for (const cell of childElements(row, "c")) {
    const stored = findChild(cell, "v");
    const value = stored ? textOf(stored) : stringOf(cell);
    cells[columnOf(cell.attributes.r) ?? cells.length] =
      cell.attributes.t === "s" ? (shared[Number(value)] ?? "") : value;
  }
  return Array.from(cells, (cell) => cell ?? "");
}

/** The values of each sheet of a workbook, as rows that are not empty. */
export async function readSheets(bytes: Uint8Array): Promise<string[][][]> {
  const zip = await openZip(bytes);
  const parts = (pattern: RegExp) =>
    zip.names
      .filter((name) => pattern.test(name))
      .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
      .map((name) => parseXml(decodeText(zip.read(name)).text));
  const shared = parts(/^xl\/sharedStrings\.xml$/i).flatMap((part) =>
    childElements(part, "si").map(stringOf),
  );
  return parts(/^xl\/worksheets\/[^/]+\.xml$/i).map((sheet) =>
    descendants(sheet, "row")
      .map((row) => rowOf(row, shared))
      .filter((cells) => cells.some((cell) => cell.trim())),
  );
}
