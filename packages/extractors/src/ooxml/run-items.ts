import type { Markup, Range, RunPiece, RunSentence } from "@isoglot/model";
import { childElements, findChild, perSpelling, type XmlElement } from "@isoglot/platform/xml";

export interface RunFormat {
  properties?: XmlElement;
  /** Equal for runs that look the same, whatever the spelling checker has noted on them. */
  key: string;
  /** The longest text that a span in this format may hold. */
  longest?: number;
}

export interface TextItem {
  kind: "text";
  text: string;
  format: RunFormat;
}

export interface AtomItem {
  kind: "atom";
  /**
   * A `word` (a field, an equation) belongs to the sentence even at its edge. A `separator` (a tab, a line
   * break) ends it where no more words follow. An `anchor` (a picture, a footnote) is left out at the edge,
   * and so is a `marker` (a bookmark), which may also step out of the middle of a word.
   */
  role: "word" | "separator" | "anchor" | "marker";
  pieces: RunPiece[];
  order?: string;
  /** What a reader sees of it. */
  text?: string;
  /** What a translator is told that it is, where its text does not say. */
  meaning?: string;
  /** It may hold paragraphs or descriptions of its own. */
  holdsText?: boolean;
  /** It is a further segment of the paragraph. */
  piece?: RunSentence;
  format?: RunFormat;
}

/** One end of a link, a field, a content control or a tracked insertion. */
export interface EdgeItem {
  kind: "open" | "close";
  pieces: RunPiece[];
}

/** A paragraph's content, flattened. Each dialect reads its own markup into these. */
export type RunItem = TextItem | AtomItem | EdgeItem;

/** Stands for what a reader sees where the file has no character: a check box, or a picture from a symbol font. */
export const SIGN = "□";

export const NO_FORMAT: RunFormat = { key: "" };

export const rangeOf = ({ start, end }: Range): [number, number] => [start, end];
export const prefixOf = ({ name, local }: XmlElement) => name.slice(0, -local.length);
export const markupOf = ({ properties }: RunFormat): Markup => (properties ? rangeOf(properties) : "");

function describe(element: XmlElement): string {
  return `${element.local}${JSON.stringify(element.attributes)}(${childElements(element).map(describe)})`;
}

/** `isNoise` is asked about each attribute and each child of the properties. */
export function formatKey(
  properties: XmlElement,
  isNoise: (name: string, child?: XmlElement) => boolean,
): string {
  const attributes = Object.entries(properties.attributes).filter(([name]) => !isNoise(name));
  const children = childElements(properties).filter((child) => !isNoise(child.local, child));
  return [...attributes.map(String), ...children.map(describe)].sort().join();
}

/** Gives the function from a run to its format, for a dialect's way of keying the properties. */
export function formatReader(keyOf: (properties: XmlElement) => string): (run: XmlElement) => RunFormat {
  const knownKeyOf = perSpelling(keyOf);
  return (run) => {
    const properties = findChild(run, "rPr");
    return properties ? { properties, key: knownKeyOf(properties) } : NO_FORMAT;
  };
}

/** The markup of items that stay as they are, with ranges that touch joined into one. */
export function piecesOf(items: readonly RunItem[]): RunPiece[] {
  const pieces: RunPiece[] = [];
  for (const item of items) {
    const own = item.kind === "text" ? [{ text: item.text, format: markupOf(item.format) }] : item.pieces;
    for (const piece of own) {
      const last = pieces.at(-1);
      if (Array.isArray(last) && Array.isArray(piece) && last[1] === piece[0]) {
        pieces[pieces.length - 1] = [last[0], piece[1]];
      } else pieces.push(piece);
    }
  }
  return pieces;
}

export function shownText(items: readonly RunItem[]): string {
  return items.map((item) => ("text" in item ? (item.text ?? "") : "")).join("");
}

export function literalAtom(text: string, format: RunFormat, role: AtomItem["role"] = "word"): AtomItem {
  return { kind: "atom", role, text, format, pieces: [{ text, format: markupOf(format) }] };
}
