import {
  type Markup,
  parseInline,
  type RunPiece,
  type RunsSlot,
  type RunTag,
  type RunText,
} from "@isoglot/model";
import type { SlotContext } from "../slot-writer.js";
import { renumberChanges } from "./renumber-changes.js";
import { drawingProperties, writeRun } from "./write-run.js";

const isText = (piece: RunPiece | undefined): piece is RunText =>
  typeof piece === "object" && !Array.isArray(piece);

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

function translatedPieces(translation: string, slot: RunsSlot, context: SlotContext): RunPiece[] {
  const { tags = [] } = slot;
  const writeAtom = atomWriter(tags);
  const unused = new Set(tags);
  const formats = [slot.format];
  const pieces: RunPiece[][] = [];
  for (const token of parseInline(translation)) {
    if (token.kind === "text") {
      pieces.push(wordsOf(token.text, formats.at(-1) ?? slot.format, slot, context));
      continue;
    }
    const tag = tags[token.id - 1];
    if (!tag) continue;
    unused.delete(tag);
    if ("pieces" in tag) pieces.push(writeAtom(tag));
    else if (token.kind === "open") {
      formats.push(tag.format);
      pieces.push(tag.open ?? []);
    } else {
      formats.pop();
      pieces.push(tag.close ?? []);
    }
  }
  // A span may be given up, but the field or the content control behind it stays in the document.
  for (const tag of unused) if ("format" in tag) pieces.push(tag.open ?? [], tag.close ?? []);
  return pieces.flat();
}

function mergeRuns(pieces: RunPiece[]): RunPiece[] {
  const merged: RunPiece[] = [];
  for (const piece of pieces) {
    const last = merged.at(-1);
    if (isText(piece) && isText(last) && String(piece.format) === String(last.format)) {
      merged[merged.length - 1] = { text: last.text + piece.text, format: last.format };
    } else if (!isText(piece) || piece.text) merged.push(piece);
  }
  return merged;
}

export function writeRuns(slot: RunsSlot, context: SlotContext): string | undefined {
  const translation = context.changed(slot.segment);
  if (translation === undefined) return undefined;
  const { before = [], after = [] } = slot;
  const runs = mergeRuns([...before, ...translatedPieces(translation, slot, context), ...after])
    .map((piece) => (isText(piece) ? writeRun(piece, slot, context) : context.markup(piece)))
    .join("");
  return renumberChanges(runs, slot.start);
}
