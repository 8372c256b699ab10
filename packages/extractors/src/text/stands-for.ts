import type { Markup, SegmentContext, TagMarkup } from "@isoglot/model";

/** Enough to tell a count from a name or a command. */
const LONGEST_HINT = 60;

function describe(written: string): string {
  if (/^<br\b[^>]*>$|^(?:\\| *)\r?\n[\s>]*$/i.test(written)) return "line break";
  if (/^!\[|^<(?:img|svg|picture)\b/i.test(written)) return "picture";
  if (written.startsWith("[^")) return "footnote mark";
  const shown = /^<[\w:]+[^<>]*>([^<]+)<\/[\w:]+>$|^`+([^`]+)`+$/.exec(written);
  const text = (shown?.[1] ?? shown?.[2] ?? written).replace(/\s+/g, " ").trim();
  return text.length > LONGEST_HINT ? `${text.slice(0, LONGEST_HINT)}…` : text;
}

/** What each `<x/>` stands for, so that a translator can fit the words around it. Nothing, where there is none. */
export function describeAtoms(
  tags: readonly TagMarkup[],
  writtenAs: (markup: Markup) => string,
): SegmentContext["standsFor"] {
  let hints: SegmentContext["standsFor"];
  for (const [index, tag] of tags.entries()) {
    const hint = typeof tag === "object" && "open" in tag ? "" : describe(writtenAs(tag));
    if (!hint) continue;
    hints ??= {};
    hints[index + 1] = hint;
  }
  return hints;
}
