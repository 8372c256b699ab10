import {
  type FrameParagraph,
  hasGap,
  type OdfTextSlot,
  type Range,
  type Slot,
  type StyledText,
  type TabStop,
} from "@isoglot/model";
import { childElements, descendants, textOf, type XmlElement, type XmlNode } from "@isoglot/platform/xml";
import { firstChild } from "../ooxml/text-styles.js";
import { WHITE_SPACE } from "./cells.js";
import { spacesOf } from "./paragraph.js";
import { alignmentOf, lengthOf, runStyleOf, type StyleSheet, stated } from "./style-sheet.js";

/** What lies in a paragraph without being part of its lines. */
const APART = /^(draw|dr3d|office):|^text:note$/;
const TAB_ALIGNMENTS: Record<string, number> = { center: 0.5, right: 1, char: 1 };
/** In points. */
const TAB_INTERVAL = 35.4;
const LIST_INDENT = 25;

interface Leaf extends Range {
  text: string;
  holder: XmlElement;
}

function leavesOf(node: XmlNode, holder: XmlElement): Leaf[] {
  const { start, end } = node;
  if (node.kind !== "element") return [{ start, end, holder, text: textOf(node).replace(/\s+/g, " ") }];
  const text = node.name === "text:s" ? spacesOf(node) : WHITE_SPACE[node.name];
  if (text) return [{ start, end, holder, text }];
  return APART.test(node.name) ? [] : node.children.flatMap((child) => leavesOf(child, node));
}

/** The paragraphs of a shape or a cell, with those in its lists. */
export function paragraphsIn(holder: XmlElement): XmlElement[] {
  return childElements(holder).flatMap((child) => {
    if (child.name === "text:p" || child.name === "text:h") return child;
    return child.local.startsWith("list") ? paragraphsIn(child) : [];
  });
}

export const hasTabs = (paragraph: XmlElement) =>
  descendants(paragraph, "tab").length > 0 &&
  leavesOf(paragraph, paragraph).some(({ text }) => text === "\t");

/** Whether its rows of spaces may make columns. */
export const hasGaps = (paragraph: XmlElement) =>
  descendants(paragraph, "s").length > 0 &&
  hasGap(
    leavesOf(paragraph, paragraph)
      .map(({ text }) => text)
      .join(""),
  );

function stopsOf(styles: XmlElement[], indent: number): TabStop[] {
  const list = firstChild(styles, "paragraph-properties", "tab-stops");
  return (list ? childElements(list) : []).map(({ attributes }) => {
    const { "style:type": kind = "left", "style:leader-text": leader } = attributes;
    const position = indent + lengthOf(attributes["style:position"]);
    return { position, align: TAB_ALIGNMENTS[kind] ?? 0, kind, ...(leader?.trim() && { leader }) };
  });
}

/** Gives a function that describes a paragraph, once the part's text has been read into `slots`. */
export function paragraphMeasurer(source: string, slots: Slot[], sheet: StyleSheet) {
  const written = slots.filter((slot) => slot.kind === "odf-text").sort((a, b) => a.start - b.start);
  function slotAt({ start, end }: Range): OdfTextSlot | undefined {
    let [low, high] = [0, written.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((written[middle]?.start ?? end) < end) low = middle + 1;
      else high = middle;
    }
    const slot = written[low - 1];
    return slot && slot.end > start ? slot : undefined;
  }
  const shownBy = (tag: NonNullable<OdfTextSlot["tags"]>[number]) => {
    const markup = typeof tag === "string" ? tag : Array.isArray(tag) ? source.slice(...tag) : "";
    return WHITE_SPACE[/<([\w:-]+)/.exec(markup)?.[1] ?? ""] ?? "";
  };

  return (element: XmlElement): FrameParagraph => {
    const styles = sheet.around(element);
    const styleOf = (holder: XmlElement) => runStyleOf(holder === element ? styles : sheet.around(holder));
    const leaves = leavesOf(element, element);
    const style = styleOf(leaves.toSorted((a, b) => b.text.length - a.text.length)[0]?.holder ?? element);
    const [before, after]: [StyledText[], StyledText[]] = [[], []];
    const seen = new Set<OdfTextSlot>();
    for (const leaf of leaves) {
      const slot = slotAt(leaf);
      if (!slot) (seen.size > 0 ? after : before).push({ text: leaf.text, style: styleOf(leaf.holder) });
      else if (seen.size > 0 && !seen.has(slot))
        after.push({ text: "", style: styleOf(leaf.holder), segment: slot.segment });
      if (slot) seen.add(slot);
    }
    const [first] = seen;
    const own = (name: string) => stated(styles, "paragraph", name);
    const isItem = element.parent?.local === "list-item";
    const startMargin = lengthOf(own("fo:margin-left")) || (isItem ? LIST_INDENT : 0);
    const height = own("fo:line-height") ?? "100%";
    const points = lengthOf(height);
    const spans = descendants(element, "span").map((span) => [
      span.attributes["text:style-name"],
      styleOf(span).size,
    ]);
    const align = alignmentOf(styles);
    const interval = lengthOf(own("style:tab-stop-distance")) || TAB_INTERVAL;
    return {
      start: element.start,
      end: element.end,
      ...(first && { segment: first.segment }),
      ...(first?.line && { line: first.line }),
      style,
      inheritedSize: styleOf(element).size,
      tags: (first?.tags ?? []).map((tag) => ({ text: shownBy(tag), style })),
      before,
      after,
      margins: startMargin + lengthOf(own("fo:margin-right")),
      startMargin,
      firstIndent: isItem ? 0 : lengthOf(own("fo:text-indent")),
      align,
      lineHeight: { lines: points ? 0 : Number.parseFloat(height) / 100 || 1, points },
      above: { lines: 0, points: lengthOf(own("fo:margin-top")) },
      below: { lines: 0, points: lengthOf(own("fo:margin-bottom")) },
      spanSizes: Object.fromEntries(spans.filter(([name]) => name)),
      ...(align === 0 &&
        !isItem &&
        hasTabs(element) && { tabs: { stops: stopsOf(styles, startMargin), interval } }),
    };
  };
}
