import { stripTags } from "@isoglot/model";
import { attributeOf, findChild, type XmlElement } from "@isoglot/platform/xml";
import { markupOf, type RunItem, shownText } from "../ooxml/run-items.js";
import type { TaggedRuns } from "../ooxml/tag-runs.js";
import { readTypedRuns, type TypedParagraph, type TypingOptions } from "../ooxml/typed-runs.js";

/** Word keeps a drop cap in a framed paragraph of its own, before the one that it begins (ECMA-376 §17.3.1.11). */
export function isDropCap(paragraph: XmlElement): boolean {
  const kind = attributeOf(findChild(paragraph, "pPr", "framePr"), "dropCap");
  return kind === "drop" || kind === "margin";
}

/** Reads a drop cap and its paragraph as one sentence. Gives the runs of both, or nothing if they make none. */
export function joinDropCap(
  cap: RunItem[],
  rest: RunItem[],
  options: TypingOptions,
): { cap: TaggedRuns; rest: TypedParagraph } | undefined {
  const [first, last] = [cap.findIndex(isText), cap.findLastIndex(isText)];
  const [lead, body] = [cap[first], rest.find(isText)];
  const initial = cap.slice(first, last + 1);
  const text = shownText(initial);
  const letters = text.match(/\p{L}/gu)?.length ?? 0;
  if (lead?.kind !== "text" || !body || letters === 0 || !initial.every(isText)) return undefined;
  if (options.lookOf(lead.format).isHidden || options.lookOf(body.format).isHidden) return undefined;
  const at = rest.indexOf(body);
  const joined = rest.with(at, { ...body, text: text + body.text });
  const typed = readTypedRuns(joined, options);
  const { runs } = typed;
  if (!runs || shownText(runs.before) || !stripTags(runs.text).startsWith(text.trim())) return undefined;
  runs.initial = { letters };
  const own = {
    before: cap.slice(0, first),
    after: cap.slice(last + 1),
    tags: runs.tags,
    format: lead.format,
  };
  const capRuns = {
    ...own,
    text: runs.text,
    initial: { letters, format: markupOf(lead.format), isAll: true },
  };
  return { cap: capRuns, rest: typed };
}

const isText = (item: RunItem) => item.kind === "text";
