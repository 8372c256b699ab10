import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { type Face, openFace } from "./face.js";
import { fontFileOf } from "./font-files.js";

export interface FontStyle {
  /** "sans", "serif", "mono" or a family's name, which gets its nearest stand-in. Sans by default. */
  family?: string;
  bold?: boolean;
  italic?: boolean;
}

/**
 * The families of the base install, each with the names it stands in for; the first match wins.
 * They have the widths of Courier New, Calibri, Cambria, Arial and Times New Roman.
 */
const STAND_INS: [family: string, names: RegExp][] = [
  ["Cousine", /mono(?!type)|courier|cousine|consol|menlo|typewriter/i],
  ["Carlito", /calibri|carlito|candara|corbel/i],
  ["Caladea", /cambria|caladea/i],
  ["Arimo", /sans|arial|helvetica|gothic/i],
  ["Tinos", /serif|times|tinos|roman|georgia|garamond|palatino|antiqua|bookman|baskerville|century|mincho/i],
];
const DEFAULT_FAMILY = "Arimo";

const require = createRequire(import.meta.url);
const facesByStyle = new Map<string, Face>();

/** The face of the base install that is nearest to a style. */
export function baseFace(style: FontStyle): Face {
  const key = `${style.family}/${style.bold}/${style.italic}`;
  const known = facesByStyle.get(key);
  if (known) return known;
  const family = STAND_INS.find(([, names]) => names.test(style.family ?? ""))?.[0] ?? DEFAULT_FAMILY;
  const folder = dirname(require.resolve(`@expo-google-fonts/${family.toLowerCase()}`));
  const face = openFace(join(folder, fontFileOf(family, style)));
  facesByStyle.set(key, face);
  return face;
}
