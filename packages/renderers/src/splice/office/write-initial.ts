import { describeLanguage, type RunInitial, type RunPiece, type RunText } from "@isoglot/model";
import { isComplexScript } from "./run-language.js";

export const isText = (piece: RunPiece | undefined): piece is RunText =>
  typeof piece === "object" && "text" in piece;

/** Sets the first letters of a sentence apart, with any opening quotation mark. */
export function withInitial(pieces: RunPiece[], initial: RunInitial, target: string): RunPiece[] {
  const { letters, format, isAll } = initial;
  const at = pieces.findIndex(isText);
  const first = pieces[at];
  // The letters of an Arabic or Indic word join, and cannot be set apart.
  if (!isText(first) || isComplexScript(describeLanguage(target))) return isAll ? [] : pieces;
  const pattern = new RegExp(String.raw`^[^\p{L}\d]*(?:[\p{L}\d]\p{M}*){1,${letters}}`, "u");
  const text = pattern.exec(first.text)?.[0] ?? "";
  const own = format === undefined ? [] : [{ text, format }];
  return isAll ? own : pieces.toSpliced(at, 1, ...own, { ...first, text: first.text.slice(text.length) });
}
