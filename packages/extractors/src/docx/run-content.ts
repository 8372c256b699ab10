import type { RunPiece } from "@isoglot/model";
import { attributeOf, childElements, findChild, textOf, type XmlElement } from "@isoglot/platform/xml";
import {
  type AtomItem,
  formatKey,
  formatReader,
  type RunFormat,
  type RunItem,
  rangeOf,
} from "../ooxml/run-items.js";

/** Properties that follow the language, and are written anew for the translation. */
const LANGUAGE_PROPERTIES = new Set(["lang", "noProof", "rtl", "cs", "kern"]);
const COMPLEX_TWINS = new Set(["bCs", "iCs", "szCs"]);
/** In twentieths of a point. Converters from PDF space every few letters differently, by less than this. */
const UNSEEN_SPACING = 10;
/** In these fonts a letter is a picture. */
const SYMBOL_FONT = /^(symbol|wingdings( \d)?|webdings|zapf ?dingbats)$/i;

/** What is said by elements that are not text. Word works the soft ones out again for the new words. */
const CHARACTERS = new Map([
  ["noBreakHyphen", "\u2011"],
  ["softHyphen", ""],
  ["lastRenderedPageBreak", ""],
]);

const SEPARATORS = new Map([
  ["tab", "\t"],
  ["ptab", "\t"],
  ["br", "\n"],
  ["cr", "\n"],
]);

const MARKS = new Map([
  ["footnoteReference", "footnote mark"],
  ["endnoteReference", "endnote mark"],
  ["pgNum", "page number"],
]);
const GRAPHICS = new Set(["drawing", "pict", "object", "AlternateContent"]);

function isNoise(name: string, child?: XmlElement): boolean {
  if (!child || LANGUAGE_PROPERTIES.has(name)) return true;
  if (COMPLEX_TWINS.has(name)) return !findChild(child.parent, "rtl") && !findChild(child.parent, "cs");
  if (name === "spacing") return Math.abs(Number(attributeOf(child, "val"))) <= UNSEEN_SPACING;
  return name === "rFonts" && Object.keys(child.attributes).every((key) => /(hint|cs|cstheme)$/.test(key));
}

export const formatOfRun = formatReader((properties) =>
  formatKey(properties, isNoise).replace(/,?"\w+:hint":"\w+"/, ""),
);

/** One child of a run, as a run of its own. */
function aloneInRun(child: XmlElement, run: XmlElement, { properties }: RunFormat): RunPiece[] {
  const head: RunPiece = [
    run.start,
    properties && properties.end <= child.start ? properties.end : run.contentStart,
  ];
  return [head, rangeOf(child), [run.contentEnd, run.end]];
}

function roleOf(child: XmlElement): AtomItem["role"] {
  if (SEPARATORS.has(child.local)) return "separator";
  return child.local === "sym" || child.local === "t" || child.local === "pgNum" ? "word" : "anchor";
}

export function readRunChild(child: XmlElement, run: XmlElement, format: RunFormat): RunItem {
  const character = CHARACTERS.get(child.local);
  if (character !== undefined) return { kind: "text", text: character, format };
  if (child.local === "ruby") {
    const base = findChild(child, "rubyBase");
    const text = base
      ? childElements(base, "r").flatMap((inner) => childElements(inner, "t").map(textOf))
      : [];
    return { kind: "text", text: text.join(""), format };
  }
  const font = attributeOf(findChild(format.properties, "rFonts"), "ascii");
  if (child.local === "t" && !SYMBOL_FONT.test(font ?? "")) {
    // Word shows a line end inside a text element as a space.
    return { kind: "text", text: textOf(child).replace(/[\r\n]/g, " "), format };
  }
  const pieces = aloneInRun(child, run, format);
  const holdsText = GRAPHICS.has(child.local);
  const meaning = holdsText ? "picture" : MARKS.get(child.local);
  return { kind: "atom", role: roleOf(child), pieces, text: SEPARATORS.get(child.local), meaning, holdsText };
}
