import type { Pack } from "@isoglot/platform/packs";
import { fontFileOf } from "./font-files.js";

export interface FontPack extends Pack {
  /** The ISO 15924 script that cannot be written without it. */
  script?: string;
  /** The characters that it is worth fetching for. */
  characters: RegExp;
  /** Paths in the pack. */
  regular: string;
  bold: string;
}

// biome-ignore format: a table reads best a row to a line
const NOTO_SANS: [family: string, script: string, version: string, integrity: string][] = [
  ["JP", "Jpan", "0.4.3", "sha512-Fl+Z6vtD24HFAYsvzB0S9Nery1ly16B9PesdY0wBd+wEHAvkNglnkTUspU0HqGOubkmoa8zusJrKv6vDx1o70A=="],
  ["SC", "Hans", "0.4.3", "sha512-9rAwdFTFHbO/u6Cs0gj2jZbW74TGIiaFNQnXYH2s5wA1bzVkwbaviL4t8YUV642eGYjg86eH6DkAEQmfNHDncQ=="],
  ["TC", "Hant", "0.4.3", "sha512-69XAOTLPz0WlAxL6qJEKlDMxHsBd4J1M39HjV0gPF2o1xWVALOsVWvDgistnecVockA9wbU/tH5C/gyS2PdnHg=="],
  ["KR", "Kore", "0.4.3", "sha512-EVS/uJPcf1TgJtjmQmrFr0oGdcl7ml09CSu0E/AyGzR0UfzdR2pBbzWWPsnuzZiGUl643ODYwYiXK5+B+fLjhQ=="],
  ["Arabic", "Arab", "0.4.3", "sha512-YvtxyuegxPegu2g5urXJ+gQxRp8i798nQswTmEjwXOWR/fqy0Gvey6h5IoNRBrc43SxRxPezqCiR9ivpfPAXSg=="],
  ["Devanagari", "Deva", "0.4.2", "sha512-tYN501LDwk9bVc4HlHjAG2l2du08rvjexMdf3bO6u4idUk4mI1QxdnCaOfBq+U27RHM33CR5PmYfXcgEHXrovg=="],
  ["Bengali", "Beng", "0.4.4", "sha512-Ya58tLTEdP4P5EF3ZXTM829/g57mbfW8OrD16MMZr2sC3nIKItl/3J9tZlk1nrtqfFGzIgxb+zt/hLjAaTAQgQ=="],
  ["Gurmukhi", "Guru", "0.4.1", "sha512-yAaWoUawvVD/50HnZWN1lABWOy9eNcbS3i9bRjoXwEueaoI7E2dTd7liA2BcJ/uTkFUgYWd5QOjIfoCXnTo44Q=="],
  ["Gujarati", "Gujr", "0.4.2", "sha512-KtJySkho6C2Yf28dZx1SYwAs671hncIpBpIlTDzxLv7i7iOFJ2p74nzyP23aY04HUm28ELX7r86Dmui/qpLpMg=="],
  ["Oriya", "Orya", "0.4.2", "sha512-sKGcpny4wTSs3ooReAN2Nrore5tkVtEdgBkDN2qsxubpY2UBmtrE+DOQSYLq0zqkiH5rtIuQJwr0GcLXH3DbaQ=="],
  ["Tamil", "Taml", "0.4.3", "sha512-1TBkwJ8gJPnt1UIC+um987hYb/QmRDATGKbtwDW6dajISxr8b7+EVjwMESMJaQxfNS8VWE4IBT2jYmpBGw4D+w=="],
  ["Telugu", "Telu", "0.4.2", "sha512-t5wZI1/2u69ugVr2v9P4Qqt9BHHwDQ/26+1p9MLrwf1lNSW64Mw16AIRzGWIOcRMd0drYWeZzZO1DqoFts3KiA=="],
  ["Kannada", "Knda", "0.4.3", "sha512-nFDeSKVlpCJpd4x4E+W5WwfJVJ5fGN5pa/szOvE9GotDEYTPuhd8SzKYsQ4F2PVbzXRT21jMXxJ70tKPvItuGA=="],
  ["Malayalam", "Mlym", "0.4.2", "sha512-TZfS4nKhsQftD4nJr5R4fOO7EKe0L5RAscmYehignHr5JJVzW49Nxom0w0rnmHDU2iV3zWIOeyx3rN3bkHGI0A=="],
  ["Sinhala", "Sinh", "0.4.2", "sha512-pczEE8p3aAvnMuVSppyW8d9dqlg9wxr8R3BfEUB9qPQHAWlR9TsSlaGbF/G/j8k4fSU21swf+v5p4BeTuFeMtA=="],
  ["Thai", "Thai", "0.4.2", "sha512-PGBBBDGfJJ/5y2hNweLBZWD4YmVT4uOO4chsOPXyl0TktaBJamDKVKv/WbGiDTeBGdkegLiytsWo+lhnkHP5qA=="],
  ["Lao", "Laoo", "0.4.2", "sha512-gM/grIG03BWSk8lqiR1IC7WHpGH/8TrvwU0ZjEvs236YiN0LK2qQythq6lqcJbENo/0HMxdk13n35yhqnHVJ8g=="],
  ["Khmer", "Khmr", "0.4.3", "sha512-vBG7J/w4j+tPTPA53a43zb/s/K3AjHRTDbEG4omn/xs4dThknBh4aVRJ4zwROLy7OeZnhQPDkGRUEPAi8C/btg=="],
  ["Myanmar", "Mymr", "0.4.2", "sha512-qG8DHmy+7xFvW5z8lN3r5jjEXoQBhjpjoxXR/Y8/WcywirPIBZnFpAy5IlwCRSobJdCw3+i7gvmIz1bl6mp7bg=="],
  ["Ethiopic", "Ethi", "0.4.2", "sha512-puS0u1/7b0kZ6fqOYaSlCdai8zHuD9CQY2qlyJEtYzUC5Nd1fH3QENmQc0a1Gcqe0q9s3n7440eNJSLK2mGouw=="],
];

const CHINESE = /[\p{sc=Han}\p{sc=Bopomofo}\u3000-\u303f\uff00-\uffef]/u;
const EAST_ASIAN: Record<string, [name: string, characters: RegExp]> = {
  Jpan: ["Japanese", /[\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Han}\u3000-\u33ff\uff00-\uffef]/u],
  Hans: ["Simplified Chinese", CHINESE],
  Hant: ["Traditional Chinese", CHINESE],
  Kore: ["Korean", /[\p{sc=Hangul}\p{sc=Han}]/u],
};

function notoFiles(family: string, version: string, integrity: string) {
  const compact = family.replaceAll(" ", "");
  const [regular, bold] = [fontFileOf(compact, {}), fontFileOf(compact, { bold: true })];
  const name = `@expo-google-fonts/${family.toLowerCase().replaceAll(" ", "-")}`;
  const keep = (path: string) => [regular, bold, "LICENSE_FONT"].includes(path);
  return { version, regular, bold, sources: [{ kind: "npm" as const, name, version, integrity, keep }] };
}

const SCRIPT_FONT_PACKS = NOTO_SANS.map(([family, script, version, integrity]): FontPack => {
  const [name, characters] = EAST_ASIAN[script] ?? [family, new RegExp(`\\p{scx=${script}}`, "u")];
  return {
    name: `font-${family.toLowerCase()}`,
    description: `the font for ${name}`,
    script,
    characters,
    ...notoFiles(`Noto Sans ${family}`, version, integrity),
  };
});

/** For whatever the base install and the scripts' own fonts lack, in the order they are tried. */
export const SYMBOL_FONT_PACKS: readonly FontPack[] = [
  {
    name: "font-symbols",
    version: "2.37.3",
    description: "the font for symbols, mathematics, Armenian and Georgian",
    characters: /[^\p{Emoji_Presentation}\p{Co}]/u,
    regular: "ttf/DejaVuSans.ttf",
    bold: "ttf/DejaVuSans-Bold.ttf",
    sources: [
      {
        kind: "npm",
        name: "dejavu-fonts-ttf",
        version: "2.37.3",
        integrity:
          "sha512-f1hd7jJbeQa1VWcw+K2KrTXS50zTMaHpVC4XIKJpNcDeYR5ajMtj/iLlQDYNvLOKamUB3ARVVCf79lNwNVztSQ==",
        keep: (path) => /^LICENSE$|DejaVuSans(-Bold)?\.ttf$/.test(path),
      },
    ],
  },
  {
    name: "font-emoji",
    description: "the font for emoji",
    characters: /\p{Emoji}/u,
    ...notoFiles(
      "Noto Emoji",
      "0.4.7",
      "sha512-Gs7URwtKmCzzdGUTYbG8MIohyaQPgGxIaQG5hvyEAaQiEGJpQy6gyP3NDICE0EJkOJFoe1JFD3Hf1L4a3qe4KA==",
    ),
  },
  {
    name: "font-extended",
    description: "the font for rare Latin, Greek and Cyrillic letters and currency signs",
    characters: /[\p{scx=Latin}\p{scx=Greek}\p{scx=Cyrillic}\p{sc=Inherited}\p{Sc}\p{P}]/u,
    ...notoFiles(
      "Noto Sans",
      "0.4.2",
      "sha512-zYD8G2ijWLxqmquoQgghNh/x9p0yxWwArD0oxO1oXY1qx5vOd4t0Kbhnu/Cx8RTy08OgA8RtxuULZFaXwVPnPw==",
    ),
  },
];

export const FONT_PACKS: readonly FontPack[] = [...SCRIPT_FONT_PACKS, ...SYMBOL_FONT_PACKS];

/** Every script's pack, with that of the given script first. */
export function fontPacksFor(script: string | undefined): FontPack[] {
  return SCRIPT_FONT_PACKS.toSorted((a, b) => Number(b.script === script) - Number(a.script === script));
}
