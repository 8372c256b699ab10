// Turns the layout of a text format into a bilingual one, by putting a twin round each slot that people read.
import type { Range, Slot, TwinSlot } from "@isoglot/model";

const PAIRED_FORMATS =
  /^text\/(plain|markdown|mdx|html|vtt|x-ssa)$|^application\/(xhtml\+xml|epub\+zip|x-subrip|ttml\+xml)$/;
/** These elements hold no markup. */
const PLAIN_ELEMENT = /<(?:title|option|textarea|text|tspan|meta|dc:\w+)(?:\s[^<>]*)?>\s*$/i;
/** These stand in a row with others, which a second line would break up. */
const CONTROL = /<(?:a|button|label)(?:\s[^<>]*)?>(?:\s*<[a-z][^<>]*>)*\s*$/i;
const LONGEST_CONTROL = 40;
/** How far back a slot's element is looked for, in characters. */
const REACH = 400;

function wholeLines(source: string, range: Range): Range {
  let { start, end } = range;
  while (start > 0 && !/[\r\n]/.test(source.charAt(start - 1))) start--;
  while (end < source.length && !/[\r\n]/.test(source.charAt(end))) end++;
  return { start, end };
}

function markdownBlock(source: string, slot: Range): Range {
  const { start, end } = wholeLines(source, slot);
  const underline = /^(?:\r\n?|\n) {0,3}(?:=+|-+)[ \t]*(?=[\r\n]|$)/.exec(source.slice(end, end + REACH));
  return { start, end: end + (underline?.[0].length ?? 0) };
}

function twinOf(source: string, slot: Slot): Omit<TwinSlot, "kind"> | undefined {
  const { start, end } = slot;
  if (slot.kind === "cue") return { start, end, form: "cue", joint: slot.lineBreak };
  if (slot.kind === "inline")
    return slot.escape === "plain" ? { ...wholeLines(source, slot), form: "text" } : undefined;
  if (slot.kind !== "prose" || slot.enclose) return undefined;
  switch (slot.syntax) {
    case "markdown":
    case "markdown-heading":
      return { ...markdownBlock(source, slot), form: "markdown" };
    case "markdown-cell":
      return { start, end, form: "markdown-cell" };
    case "markup": {
      const before = source.slice(Math.max(0, start - REACH), start);
      const isPhrase =
        slot.within || PLAIN_ELEMENT.test(before) || (end - start <= LONGEST_CONTROL && CONTROL.test(before));
      return { start, end, form: isPhrase ? "phrase" : "markup" };
    }
    case "markup-attribute":
    case "markdown-label":
    case "markdown-title":
      return { start, end, form: "phrase" };
    default:
      return undefined;
  }
}

/** The document stays in its own language, with its own anchors. Each translation is added to it. */
function pairSlots(source: string, slots: readonly Slot[]): Slot[] {
  const wanted = slots
    .flatMap((slot) => twinOf(source, slot) ?? [])
    .sort((a, b) => a.start - b.start || b.end - a.end);
  const twins: TwinSlot[] = [];
  let outer: TwinSlot | undefined;
  for (const found of wanted) {
    const twin: TwinSlot = { kind: "twin", ...found };
    if (!outer || twin.start >= outer.end) {
      outer = twin;
      twins.push(twin);
    } else if (twin.form === outer.form && (twin.form === "text" || twin.form === "markdown"))
      outer.end = Math.max(outer.end, twin.end);
    // In Markdown the translated block shows its own pictures, with their descriptions.
    else if (outer.form === "markup" && twin.start >= (outer.keeps?.at(-1)?.[1] ?? 0)) {
      outer.keeps = [...(outer.keeps ?? []), [twin.start, twin.end]];
      twins.push(twin);
    }
  }
  return [...twins, ...slots.filter(({ kind }) => kind !== "language" && kind !== "anchor")];
}

/** Of two slots with one range the first holds the other, so whatever changes a paragraph changes only its translation. */
export function bilingualSlots(source: string, slots: readonly Slot[], mime = ""): Slot[] {
  if (PAIRED_FORMATS.test(mime)) return pairSlots(source, slots);
  return slots.toSorted((a, b) => Number(b.kind === "twin") - Number(a.kind === "twin"));
}
