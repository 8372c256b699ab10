import { hasAddress, splitAtAddresses } from "@isoglot/text";
import {
  type AtomItem,
  literalAtom,
  piecesOf,
  type RunFormat,
  type RunItem,
  shownText,
  type TextItem,
} from "./run-items.js";

/** Formats that show on a space, or make it clickable. */
const MARKS_SPACES = /(^|,)(u|d?strike|highlight|shd|bdr|hlinkClick|rStyle|vanish|rPrChange)\b/;
const ROLES: AtomItem["role"][] = ["separator", "word", "anchor", "marker"];

function joinAtoms(items: RunItem[]): AtomItem {
  const atoms = items.filter((item) => item.kind === "atom");
  return {
    kind: "atom",
    role: ROLES.find((role) => atoms.some((atom) => atom.role === role)) ?? "marker",
    pieces: piecesOf(items),
    order: atoms.find(({ order }) => order)?.order,
    text: shownText(items),
    meaning: atoms.find(({ meaning }) => meaning)?.meaning,
    holdsText: atoms.some(({ holdsText }) => holdsText),
    format: atoms.find(({ format }) => format)?.format,
  };
}

/** A link around a picture holds nothing to translate, so it is one atom. */
function collapseTextless(items: RunItem[]): RunItem[] {
  const result: RunItem[] = [];
  const opened: number[] = [];
  for (const item of items) {
    if (item.kind === "open") opened.push(result.length);
    result.push(item);
    const start = item.kind === "close" ? opened.pop() : undefined;
    if (start === undefined) continue;
    if (result.slice(start + 1, -1).every(({ kind }) => kind === "atom")) {
      result.push(joinAtoms(result.splice(start)));
    }
  }
  return result;
}

/** Word leaves a bookmark wherever the cursor was, and half a word cannot be translated. */
function mendWords(items: RunItem[]): RunItem[] {
  const result: RunItem[] = [];
  for (const item of items) {
    const head = item.kind === "text" ? /^\p{Ll}+/u.exec(item.text)?.[0] : undefined;
    const at = head ? result.findLastIndex((last) => last.kind !== "atom" || last.role !== "marker") : -1;
    const last = result[at];
    const isSplit = at < result.length - 1 && last?.kind === "text" && /\p{LC}$/u.test(last.text);
    if (item.kind === "text" && head && isSplit) {
      result.splice(at + 1, 0, { ...item, text: head });
      if (item.text !== head) result.push({ ...item, text: item.text.slice(head.length) });
    } else result.push(item);
  }
  return result;
}

/** A space looks the same in bold, so it needs no span of its own. */
export function looksAlike(format: RunFormat, item: TextItem): boolean {
  if (format.key === item.format.key) return true;
  return !item.text.trim() && !MARKS_SPACES.test(`${format.key},${item.format.key}`);
}

/** A space in another format joins the text before it only where that text's format goes on after it. */
function mergeText(items: RunItem[]): RunItem[] {
  if (items.length < 2) return items;
  const result: RunItem[] = [];
  for (const [index, item] of items.entries()) {
    const last = result.at(-1);
    const goesOn = (format: RunFormat) =>
      [item, items[index + 1]].some((next) => next?.kind === "text" && next.format.key === format.key);
    if (
      item.kind === "text" &&
      last?.kind === "text" &&
      looksAlike(last.format, item) &&
      goesOn(last.format)
    ) {
      result[result.length - 1] = { ...last, text: last.text + item.text };
    } else result.push(item);
  }
  return result;
}

const holdsAddress = (item: RunItem) => item.kind === "text" && hasAddress(item.text);

function protectAddresses(item: RunItem): RunItem[] {
  if (item.kind !== "text" || !holdsAddress(item)) return [item];
  return splitAtAddresses(item.text).flatMap((text, index): RunItem[] => {
    if (index % 2) return [literalAtom(text, item.format)];
    return text ? [{ ...item, text }] : [];
  });
}

/** Undoes the accidents of editing: runs split by the spelling checker, bookmarks in the middle of a word. */
export function tidyRuns(items: RunItem[]): RunItem[] {
  const filled = items.filter((item) => item.kind !== "text" || item.text);
  const isAllText = filled.every(({ kind }) => kind === "text");
  const merged = mergeText(isAllText ? filled : mendWords(collapseTextless(filled)));
  return merged.some(holdsAddress) ? merged.flatMap(protectAddresses) : merged;
}

/** Each tag costs tokens, and is one more thing for a translator to lose. */
export function mergeAtoms(items: RunItem[]): RunItem[] {
  const result: RunItem[] = [];
  for (const item of items) {
    const last = result.at(-1);
    if (item.kind === "atom" && last?.kind === "atom" && last.order === item.order) {
      result[result.length - 1] = joinAtoms([last, item]);
    } else result.push(item);
  }
  return result;
}
