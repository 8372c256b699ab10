import type { Pack } from "@isoglot/platform/packs";

/**
 * The patterns for each language, by their name in the package. It states no licence but its own, so that of each
 * was read in its TeX source (hyph-utf8). Those under the GPL alone, such as Czech and Slovak, are left out.
 */
export const HYPHENATION_PATTERNS: Record<string, string> = {
  ...Object.fromEntries(
    "bg ca da es et fi fr hr it lt nb nl nn pl pt ru sl sv tr uk".split(" ").map((code) => [code, code]),
  ),
  de: "de-1996",
  el: "el-monoton",
  en: "en-us",
  no: "nb",
};

const FILES = new Set(Object.values(HYPHENATION_PATTERNS).map((name) => `patterns/${name}.js`));

export const HYPHENATION: Pack = {
  name: "hyphenation",
  version: "1",
  description: "the rules for dividing words in narrow columns",
  sources: [
    {
      kind: "npm",
      name: "hyphen",
      version: "1.14.1",
      integrity:
        "sha512-kvL8xYl5QMTh+LwohVN72ciOxC0OEV79IPdJSTwEXok9y9QHebXGdFgrED4sWfiax/ODx++CAMk3hMy4XPJPOw==",
      keep: (path) => FILES.has(path) || ["hyphen.js", "package.json", "LICENSE"].includes(path),
    },
  ],
};
