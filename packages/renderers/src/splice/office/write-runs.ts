import {
  cutLines,
  type InlineToken,
  type Markup,
  parseInline,
  type RunPiece,
  type RunSentence,
  type RunsSlot,
  type RunTag,
  type RunText,
} from "@isoglot/model";
import type { SlotContext } from "../slot-writer.js";
import { renumberChanges } from "./renumber-changes.js";
import { isText, withInitial } from "./write-initial.js";
import { drawingProperties, writeRun } from "./write-run.js";

/** Gives the markup for each atom in turn. Where a translation has swapped ordered atoms, they swap back. */
function atomWriter(tags: readonly RunTag[]): (tag: RunTag) => RunPiece[] {
  const waiting = new Map<string, RunPiece[][]>();
  for (const tag of tags) {
    if ("pieces" in tag && tag.order) waiting.set(tag.order, [...(waiting.get(tag.order) ?? []), tag.pieces]);
  }
  return (tag) => {
    if (!("pieces" in tag)) return [];
    return (tag.order && waiting.get(tag.order)?.shift()) || tag.pieces;
  };
}

function wordsOf(words: string, format: Markup, slot: RunsSlot, context: SlotContext): RunPiece[] {
  const text = words.replace(/\r\n?|[\v\f]/g, "\n");
  if (slot.dialect !== "drawing") return [{ text: slot.dialect === "word" ? text : words, format }];
  return text.split("\n").flatMap((line, index): RunPiece[] => {
    const run = { text: line, format };
    if (index === 0) return [run];
    return [`<${slot.prefix}br>${drawingProperties(run, slot, context)}</${slot.prefix}br>`, run];
  });
}

/** Whether the span that opens at `index` has spread from an ending to its number or to a whole word. */
function hasSpread(tokens: InlineToken[], index: number, longest: number): boolean {
  const end = tokens.findIndex((token, at) => at > index && token.kind === "close");
  const text = tokens
    .slice(index, end)
    .map((token) => (token.kind === "text" ? token.text : ""))
    .join("")
    .trim();
  return text.length > longest || /\d/.test(text);
}

/** The pieces of each line of a sentence. Most sentences are one line. */
function linesOf(sentence: RunSentence, ends: number[] | undefined, slot: RunsSlot, context: SlotContext) {
  const { segment, tags = [] } = sentence;
  const text = context.translation(segment) ?? context.sourceText(segment);
  const writeAtom = atomWriter(tags);
  const unused = new Set(tags);
  const isContainer = (id: number) => "open" in (tags[id - 1] ?? {});

  const lines = (ends ? cutLines(text, ends, isContainer) : [text]).map((line) => {
    const formats = [sentence.format];
    const tokens = parseInline(line);
    return tokens.flatMap((token, index): RunPiece[] => {
      const around = formats.at(-1) ?? sentence.format;
      if (token.kind === "text") return wordsOf(token.text, around, slot, context);
      const tag = tags[token.id - 1];
      if (!tag) return [];
      unused.delete(tag);
      if ("pieces" in tag) return writeAtom(tag);
      if (token.kind === "close") formats.pop();
      else formats.push(tag.longest && hasSpread(tokens, index, tag.longest) ? around : tag.format);
      return (token.kind === "open" ? tag.open : tag.close) ?? [];
    });
  });
  // A span may be given up, but the field or the content control behind it stays in the document.
  for (const tag of unused)
    if ("format" in tag) lines.at(-1)?.push(...(tag.open ?? []), ...(tag.close ?? []));
  return lines;
}

/** Writes out the further segments that lie among a paragraph's pieces. */
function withoutSentences(pieces: RunPiece[], slot: RunsSlot, context: SlotContext): (Markup | RunText)[] {
  return pieces.flatMap((piece) => {
    if (typeof piece !== "object" || !("segment" in piece)) return [piece];
    return withoutSentences(linesOf(piece, undefined, slot, context).flat(), slot, context);
  });
}

function mergeRuns(pieces: (Markup | RunText)[]): (Markup | RunText)[] {
  const merged: (Markup | RunText)[] = [];
  for (const piece of pieces) {
    const last = merged.at(-1);
    if (isText(piece) && isText(last) && String(piece.format) === String(last.format)) {
      merged[merged.length - 1] = { text: last.text + piece.text, format: last.format };
    } else if (!isText(piece) || piece.text) merged.push(piece);
  }
  return merged;
}

export function writeRuns(slot: RunsSlot, context: SlotContext): string | undefined {
  const { segment, others = [], line, initial, before = [], after = [] } = slot;
  if ([segment, ...others].every((id) => context.changed(id) === undefined)) return undefined;
  const own = linesOf(slot, line?.ends, slot, context)[line?.index ?? 0] ?? [];
  const pieces = [...before, ...(initial ? withInitial(own, initial, context.target) : own), ...after];
  const runs = mergeRuns(withoutSentences(pieces, slot, context))
    .map((piece) => (isText(piece) ? writeRun(piece, slot, context) : context.markup(piece)))
    .join("");
  return renumberChanges(runs, slot.start);
}
