import type { BlockKind, PageLine } from "./page.js";
import type { Run } from "./runs.js";
import { isWide, rowMatesOf, type Scene } from "./scene.js";
import { endsSentence, hasWords, markerOf } from "./words.js";

/** Times the body's size. */
const HEADING_SIZE = 1.12;
/** In characters. */
const LONGEST_HEADING = 120;
/** "Figure 3:", "Tabelle 2.1.", "图 4": a word and a number open a caption in any language. */
const CAPTION = /^(?:\p{Lu}\p{L}{1,11}\.? \d+(?:[.-]\d+)*[.:–] |[图圖図表] ?\d)/u;

export function kindOf(lines: readonly PageLine[], run: Run, scene: Scene, bodySize: number): BlockKind {
  const [first] = lines as [PageLine];
  if (first.tag?.kind && first.tag.kind !== "paragraph") return first.tag.kind;
  const text = lines.map((line) => line.text).join(" ");
  const isInTable = () => rowMatesOf(first, scene).length > 0 || !lines.some(isWide);
  if (run.cell && isInTable()) return "cell";
  if (!lines.some(hasWords)) return /^[\d\s\p{P}\p{Sc}]*$/u.test(text) ? "label" : "formula";
  if (first.size > bodySize * HEADING_SIZE && text.length < LONGEST_HEADING) return "heading";
  if (first.startsItem || markerOf(text)) return "item";
  if (CAPTION.test(text)) return "caption";
  return lines.some(isWide) || lines.length > 2 || endsSentence(text) ? "paragraph" : "label";
}
