import { childElements, findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import { formatKey, formatReader, prefixOf, type RunItem } from "./run-items.js";
import { type RunsPlace, type TaggedRuns, tagRuns } from "./tag-runs.js";

const formatOfRun = formatReader((properties) => formatKey(properties, (name) => name === "charset"));

/** ECMA-376 §22.9.2.19: `_x000D_` stands for a character that XML cannot hold. */
export function decodeXstring(text: string): string {
  if (!text.includes("_")) return text;
  return text.replace(/_x([0-9a-f]{4})_/gi, (_, code: string) =>
    String.fromCharCode(Number.parseInt(code, 16)),
  );
}

/**
 * Reads a workbook's string: an `si`, an `is` or a comment's `text`. The place includes any phonetic
 * guides, so that they go when the text is translated.
 */
export function readRichString(element: XmlElement): { runs: TaggedRuns; place: RunsPlace } | undefined {
  const children = childElements(element);
  const items = children.flatMap((child): RunItem[] => {
    const text = child.local === "r" ? findChild(child, "t") : child;
    if (text?.local !== "t") return [];
    const format = formatOfRun(child);
    return [{ kind: "text", text: decodeXstring(textOf(text)), format }];
  });
  const runs = tagRuns(items);
  const dialect = children.some(({ local }) => local === "r") ? "sheet" : "plain-sheet";
  const end = findChild(element, "phoneticPr")?.start ?? element.contentEnd;
  return runs && { runs, place: { dialect, prefix: prefixOf(element), start: element.contentStart, end } };
}
