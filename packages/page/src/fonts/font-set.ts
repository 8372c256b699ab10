import { join } from "node:path";
import { describeLanguage, IsoglotError, messageOf } from "@isoglot/model";
import type { PackOptions } from "@isoglot/platform/packs";
import { ensurePack } from "@isoglot/platform/packs";
import { type Face, openFace } from "./face.js";
import { baseFace, type FontStyle } from "./families.js";
import { type FontPack, fontPacksFor, SYMBOL_FONT_PACKS } from "./font-packs.js";

/** The faces that some text needs. */
export interface FontSet {
  language?: string;
  /** The user's own font, which is tried first. */
  custom?: Face;
  fallbacks: { regular: string; bold: string }[];
  /** The characters that no face has. */
  missing: string[];
}

export interface FontOptions extends PackOptions {
  /** Chooses among the Japanese, Chinese and Korean forms of a character, and a language's own letter forms. */
  language?: string;
  /** A TrueType or OpenType file to use wherever it has the character. */
  fontPath?: string;
}

/** Needs no download. */
export const BASE_FONTS: FontSet = { fallbacks: [], missing: [] };

/** Controls, joiners and variation selectors take no glyph of their own. */
const INVISIBLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}]/gu;

function* candidates(fonts: FontSet, style: FontStyle): Generator<Face> {
  if (fonts.custom) yield fonts.custom;
  yield baseFace(style);
  yield baseFace({ bold: style.bold, italic: style.italic });
  for (const { regular, bold } of fonts.fallbacks) yield openFace(style.bold ? bold : regular);
  yield baseFace({});
}

export function covers(face: Face, characters: string): boolean {
  const visible = characters.replace(INVISIBLE, "");
  for (let index = 0; index < visible.length; index++) {
    const codePoint = visible.codePointAt(index) ?? 0;
    if (!face.has(codePoint)) return false;
    if (codePoint > 0xffff) index++;
  }
  return true;
}

/** The first face that has all of a grapheme's characters. */
export function faceFor(fonts: FontSet, style: FontStyle, grapheme: string): Face | undefined {
  for (const face of candidates(fonts, style)) if (covers(face, grapheme)) return face;
  return undefined;
}

function openCustomFace(path: string): Face {
  try {
    const face = openFace(path);
    if (face.isEmpty) throw new Error("it is not a TrueType or OpenType font");
    return face;
  } catch (error) {
    throw new IsoglotError("invalid-setting", `Cannot use the font ${path}: ${messageOf(error)}.`);
  }
}

/** Fetches the packs that a text needs. A script's font must arrive; a symbol's may not, and is then `missing`. */
export async function loadFonts(text: string, options: FontOptions = {}): Promise<FontSet> {
  const { language, fontPath } = options;
  const custom = fontPath ? openCustomFace(fontPath) : undefined;
  const fonts: FontSet = { language, custom, fallbacks: [], missing: [...new Set(text)] };
  const dropCovered = () => {
    fonts.missing = fonts.missing.filter((character) => !faceFor(fonts, {}, character));
  };
  const isWanted = (pack: FontPack) => fonts.missing.some((character) => pack.characters.test(character));
  const add = async (pack: FontPack) => {
    const folder = await ensurePack(pack, options);
    fonts.fallbacks.push({ regular: join(folder, pack.regular), bold: join(folder, pack.bold) });
    dropCovered();
  };

  dropCovered();
  if (fonts.missing.length === 0) return fonts;
  for (const pack of fontPacksFor(language && describeLanguage(language).script)) {
    if (isWanted(pack)) await add(pack);
  }
  for (const pack of SYMBOL_FONT_PACKS) {
    if (!isWanted(pack)) continue;
    await add(pack).catch((error: unknown) => {
      const unavailable = error instanceof IsoglotError && /pack-missing|download-failed/.test(error.code);
      if (!unavailable) throw error;
    });
  }
  return fonts;
}

/** Fetches the font of a language's script, so that a missing one stops a run before anything is translated. */
export async function ensureFontsFor(language: string, options: FontOptions = {}): Promise<void> {
  const { script } = describeLanguage(language);
  const pack = fontPacksFor(script).find((candidate) => candidate.script === script);
  if (options.fontPath) openCustomFace(options.fontPath);
  else if (pack) await ensurePack(pack, options);
}
