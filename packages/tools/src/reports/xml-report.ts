import { escapeXmlAttribute } from "@isoglot/model";
import type { Statistics } from "./statistics.js";

function element(name: string, fields: object): string {
  const attributes = Object.entries(fields).map(
    ([key, value]) => ` ${key}="${escapeXmlAttribute(`${value}`)}"`,
  );
  return `<${name}${attributes.join("")}/>`;
}

function list(name: string, itemName: string, items: readonly object[]): string[] {
  return [`<${name}>`, ...items.map((item) => `  ${element(itemName, item)}`), `</${name}>`];
}

/** The same names as in the JSON report. */
export function writeXmlReport(statistics: Statistics): string {
  const lines = [
    element("totals", statistics.totals),
    ...list("pairs", "pair", statistics.pairs),
    ...list("types", "type", statistics.types),
    ...list("models", "model", statistics.models),
    ...list("days", "day", statistics.days),
    ...list("categories", "category", statistics.categories),
    ...list("keywords", "keyword", statistics.keywords),
  ];
  const body = lines.map((line) => `  ${line}\n`).join("");
  return `<?xml version="1.0" encoding="UTF-8"?>\n<report version="${statistics.version}">\n${body}</report>\n`;
}
