import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

const SAMPLE_BYTES = 64_000;

/** The code pages that people who write a language are likely to have saved in, Western ones aside. */
const CODE_PAGES: [languages: RegExp, names: string[]][] = [
  [/^ja\b/, ["shift_jis", "euc-jp"]],
  [/^zh-(?:Hant|TW|HK|MO)/, ["big5"]],
  [/^zh\b/, ["gb18030"]],
  [/^ko\b/, ["euc-kr"]],
  [/^(?:ru|uk|bg|be|mk|sr)\b/, ["windows-1251"]],
  [/^(?:cs|sk|pl|hu|hr|sl|ro|bs)\b/, ["windows-1250"]],
  [/^el\b/, ["windows-1253"]],
  [/^tr\b/, ["windows-1254"]],
  [/^he\b/, ["windows-1255"]],
  [/^(?:ar|fa|ur)\b/, ["windows-1256"]],
  [/^(?:lt|lv|et)\b/, ["windows-1257"]],
  [/^th\b/, ["windows-874"]],
];

/** The bytes, in hex, of the punctuation and everyday characters of each double-byte code page. */
const EVERYDAY: Record<string, RegExp> = {
  shift_jis: /^(?:8[1-389a-f]|9[0-8])..$/,
  "euc-jp": /^(?:a[1-5]|[bc].)..$/,
  gb18030: /^(?:a[1-3]|[bc].|d[0-7])[a-f].$/,
  big5: /^(?:[ab].|c[0-6])..$/,
  "euc-kr": /^(?:a[13]|b.|c[0-8])[a-f].$/,
};

const SIGNS = /[‘’‚“”„–—…•€£¥°«»¿¡©®™§±×·\u00a0]/;

/** Whether a character beyond ASCII stands as it would in real text. */
function isPlausible(
  character: string,
  around: string,
  name: string,
  encode: (text: string) => string,
): boolean {
  const touchesLatin = /[a-z]/.test(around);
  const everyday = EVERYDAY[name];
  if (everyday) return everyday.test(encode(character)) && !(touchesLatin && /\p{L}/u.test(character));
  if (/\p{sc=Latin}/u.test(character) || SIGNS.test(character)) return /\p{ASCII}/u.test(around);
  return /[\p{L}\p{M}]/u.test(character) && !touchesLatin;
}

/**
 * Code pages, the likeliest first. Byte statistics need a long text and misjudge a short one,
 * so each reading is also judged by how much of it looks like writing.
 */
export function rankCodePages(bytes: Uint8Array, from: string | undefined): string[] {
  const iconv = require("iconv-lite") as typeof import("iconv-lite");
  const chardet = require("chardet") as typeof import("chardet");
  const lineStart =
    bytes.lastIndexOf(
      0x0a,
      bytes.findIndex((byte) => byte > 0x7f),
    ) + 1;
  const sample = Buffer.from(bytes.subarray(lineStart, lineStart + SAMPLE_BYTES));

  const odds = new Map(Object.keys(EVERYDAY).map((name) => [name, 0]));
  const favour = (name: string, points: number) => odds.set(name, (odds.get(name) ?? 0) + points);
  for (const { name, confidence } of chardet.analyse(sample)) {
    const label = name.toLowerCase().replace(/^iso-8859-1$/, "windows-1252");
    if (!label.startsWith("utf-") && iconv.encodingExists(label)) favour(label, confidence / 4);
  }
  favour("windows-1252", 8);
  favour("gb18030", 1);
  // Korean bytes are all valid Chinese, but Chinese of any length is seldom all valid Korean.
  if (sample.filter((byte) => byte > 0x7f).length >= 10) favour("euc-kr", 4);
  favour("windows-1251", 0);
  for (const name of CODE_PAGES.find(([languages]) => languages.test(from ?? ""))?.[1] ?? [])
    favour(name, 40);

  const scoreOf = (name: string) => {
    const text = iconv.decode(sample, name);
    const encode = (character: string) => Buffer.from(iconv.encode(character, name)).toString("hex");
    const found = [...text.matchAll(/\P{ASCII}/gu)].slice(0, 1000);
    const plausible = found.filter(({ 0: character, index }) =>
      isPlausible(character, (text[index - 1] ?? " ") + (text[index + 1] ?? " "), name, encode),
    );
    return (100 * plausible.length) / Math.max(found.length, 1) + (odds.get(name) ?? 0);
  };
  const scored = [...odds.keys()].map((name) => ({ name, score: scoreOf(name) }));
  return scored.sort((a, b) => b.score - a.score).map(({ name }) => name);
}
