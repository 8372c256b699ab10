import { createRequire } from "node:module";
import { join } from "node:path";
import { advise, describeLanguage, IsoglotError, type Warning } from "@isoglot/model";
import { ensurePack, type PackOptions } from "@isoglot/platform/packs";
import { HYPHENATION, HYPHENATION_PATTERNS } from "../hyphenation-pack.js";

/** Gives the offsets in a text before which a word may be divided. */
export type Hyphenator = (text: string) => Set<number>;

const SOFT_HYPHEN = "\u00ad";
/** In letters. */
const SHORTEST_PART = 3;
/** Eight letters or more, and no part of an address, a code or a name in mixed case. */
const LONG_WORD = /(?<![\p{L}\p{N}@/._\\])\p{L}\p{Ll}{7,}(?![\p{L}\p{N}@/_\\]|\.\p{L})/gu;

export const hasLongWord = (text: string) => text.search(LONG_WORD) >= 0;

export interface Hyphenation {
  /** Absent for a language without patterns, or where they cannot be fetched: words then stay whole. */
  hyphenator?: Hyphenator;
  warnings: Warning[];
}

export async function loadHyphenation(language: string, options: PackOptions): Promise<Hyphenation> {
  const patterns = HYPHENATION_PATTERNS[describeLanguage(language).base];
  if (!patterns) return { warnings: [] };
  try {
    return { hyphenator: hyphenatorIn(await ensurePack(HYPHENATION, options), patterns), warnings: [] };
  } catch (error) {
    if (!(error instanceof IsoglotError && /pack-missing|download-failed/.test(error.code))) throw error;
    const advice = advise(
      "The rules for dividing words could not be fetched, so long words stay whole and narrow text may be smaller.",
      "Run `isoglot setup hyphenation` with a connection.",
      { kind: "operator" },
    );
    return { warnings: [{ code: "hyphenation-missing", ...advice }] };
  }
}

function hyphenatorIn(folder: string, patterns: string): Hyphenator {
  const require = createRequire(import.meta.url);
  const create = require(join(folder, "hyphen.js")) as (patterns: unknown) => (word: string) => string;
  const divide = create(require(join(folder, "patterns", `${patterns}.js`)));
  return (text) => {
    const points = new Set<number>();
    for (const { 0: word, index } of text.matchAll(LONG_WORD)) {
      let length = 0;
      for (const part of divide(word).split(SOFT_HYPHEN)) {
        length += part.length;
        if (length >= SHORTEST_PART && word.length - length >= SHORTEST_PART) points.add(index + length);
      }
    }
    return points;
  };
}
