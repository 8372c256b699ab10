import { median, near } from "@isoglot/page/geometry";
import type { SourceFont } from "@isoglot/page/pdf";
import { codeValue, entryAt, nameAt, numberAt, readToUnicode, streamText } from "@isoglot/page/pdf";

/** How a source font looks, and what its codes say. */
export interface Typeface {
  family: string;
  /** The name of its family, without the words for weight and slant. */
  stem: string;
  /** From 100 to 900. */
  weight: number;
  bold: boolean;
  smallCaps: boolean;
  italic: boolean;
  /** Mathematics or dingbats: whatever its codes claim to be, they are not words. */
  symbolic: boolean;
  /** The size of its letters in ems, which a Type 3 font is free to choose. */
  em: number;
  /** Empty where the file does not say. */
  textOf(code: string): string;
}

/** ISO 32000-1, table 123. */
const SERIF_FLAG = 1 << 1;
const ITALIC_FLAG = 1 << 6;
const FORCE_BOLD_FLAG = 1 << 18;

const SYMBOLIC =
  /^(cm|lm|ec|tx|px|ntx|rtx|rpx|mt|bl)(b?sy|mi|ex)|^(msam|msbm|eu[fsre][mbx]|rsfs|bbm|bbold|dsrom|stmary|wasy|lasy|l?circle|line\d|xy[a-z]+\d?)|math|symbol|mt.?extra|dingbat|[wW](ing|eb)dings|awesome|emoji/i;
const MONO =
  /mono(?!type)|courier|consol|menlo|typewriter|lettergothic|cousine|code|^(cm|sf|ec|tx)(sl|i|b)?tt|nimbusmon/i;
const SANS =
  /sans|arial|helvet|gothic|grotes|verdana|tahoma|segoe|roboto|futura|frutiger|myriad|univers|lato|hei|dotum|gulim|meiryo|yahei|^(cm|sf|ec)s[sxi]|nimbussan/i;
const SERIF =
  /serif|times|roman|georgia|garamond|palat|pallad|minion|book(man|antiqua)|century|baskerv|caslon|melior|charter|utopia|libertin|tinos|mincho|ming|song|simsun|batang|myeong|myungjo|kai|naskh|^(cm|sf|ec)(r|b|ti|sl|cs|cc)|nimbusrom/i;
/** Families that have a stand-in of the same widths. */
const MATCHED = /calibri|carlito|cambria|caladea/i;
const BOLD = /bold|black|heavy|demi|medi(?!um)|[-.](bd|b)(it)?$|^(cm|sf|ec)(ss)?(bx|b\d|bi|sx)/i;
const ITALIC = /ital|obli|slant|[-a-z]It$|^(cm|sf|ec)(bx|ss)?(ti|sl|bi|i\d)/i;

const SMALL_CAPS =
  /smallcaps|[a-z]Caps|(?:[a-z]|-)SC(?:\d|-|$)|^(cm|sf|ec)(csc|cc|xc)|^(CM|SF|EC)(CSC|CC|XC)/;
/** These name a region, as in NotoSansSC, and no small capitals. */
const SIMPLIFIED_CHINESE = /noto|han|pingfang|songti|heiti|kaiti|cjk|harmony|sarasa/i;
const WEIGHTS: [name: RegExp, weight: number][] = [
  [/thin|hairline|(extra|ultra).?light/i, 200],
  [/light|[-a-z]Lt(It)?$/i, 300],
  [/medium|[-a-z]Md(It)?$/i, 500],
];
const REGULAR = 400;
const STYLE_WORDS = /[-,].*|(extra|ultra|semi)?(thin|light|regular|book|medium|bold|italic).*/i;

const LIGATURES = /[\ufb00-\ufdff\ufe70-\ufefc\u2f00-\u2fd5]/g;

function normalise(text: string): string {
  return text
    .replace(LIGATURES, (ligature) => ligature.normalize("NFKC").trim())
    .replace(/[\u00ad\u2010]/g, "-")
    .replace(/\s/g, " ")
    .replace(/[\p{Cc}\p{Cs}\ufffd-\uffff]/gu, "");
}

const SYMBOL_FONT = /^Symbol(?:MT)?(?:[-,]|$)/;
/** What the Symbol font has in the places of A to Z and a to z. */
const SYMBOL_LETTERS = "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ";
const SYMBOL_A = 0xf041;

/** Word gives these letters private codes, which in other fonts are bullets and tick boxes. */
const inGreek = (text: string) =>
  text.replace(/[\uf041-\uf07a]/g, (sign) => SYMBOL_LETTERS.charAt(sign.charCodeAt(0) - SYMBOL_A));

function unicodeMapOf({ dict }: SourceFont): Map<number, string> {
  try {
    return readToUnicode(streamText(entryAt(dict, "ToUnicode")));
  } catch {
    // The font's encoding may still tell; if not, the page goes to OCR.
    return new Map();
  }
}

/** Narrow and wide letters of one width. The descriptor's flag is set on many fonts that are not. */
function hasFixedPitch(font: SourceFont, textOf: (code: string) => string): boolean {
  const advances = (letters: RegExp) =>
    [...font.probed].filter(([code]) => letters.test(textOf(code))).map(([, { advance }]) => advance);
  const [narrow, wide] = [advances(/^[iltI]$/), advances(/^[mwnoaMWNO]$/)];
  const ideographic = advances(/\p{sc=Han}|\p{sc=Hangul}/u).length > 0;
  return !ideographic && narrow.length > 0 && wide.length > 0 && near(median(narrow), median(wide), 0.01);
}

function familyOf(name: string, flags: number, fixedPitch: boolean): string {
  if (MONO.test(name.replace(/unicode/i, "")) || fixedPitch) return "mono";
  const matched = MATCHED.exec(name)?.[0].toLowerCase();
  if (matched) return matched;
  if (SANS.test(name)) return "sans";
  return SERIF.test(name) || flags & SERIF_FLAG ? "serif" : "sans";
}

function emOf(font: SourceFont): number {
  if (nameAt(font.dict, "Subtype") !== "Type3") return 1;
  const usual = median([...font.probed.keys()].map((code) => Math.abs(font.statedAdvance(code) ?? 0)));
  return usual === 0 || (usual > 0.2 && usual < 1.5) ? 1 : usual * 2;
}

function describe(font: SourceFont): Typeface {
  const { dict, descriptor } = font;
  const name = (nameAt(dict, "BaseFont") ?? nameAt(descriptor, "FontName") ?? "").replace(/^[A-Z]{6}\+/, "");
  const flags = numberAt(descriptor, "Flags") ?? 0;
  const stated = unicodeMapOf(font);
  const texts = new Map<string, string>();
  const textOf = (code: string) => {
    const known = texts.get(code);
    if (known !== undefined) return known;
    const given = normalise(stated.get(codeValue(code)) ?? font.probed.get(code)?.text ?? "");
    const text = SYMBOL_FONT.test(name) ? inGreek(given) : given;
    texts.set(code, text);
    return text;
  };
  const slant = Math.abs(numberAt(descriptor, "ItalicAngle") ?? 0);
  return {
    family: familyOf(name, flags, hasFixedPitch(font, textOf)),
    stem: name.replace(STYLE_WORDS, ""),
    weight: WEIGHTS.find(([word]) => word.test(name))?.[1] ?? REGULAR,
    smallCaps: SMALL_CAPS.test(name) && !SIMPLIFIED_CHINESE.test(name),
    bold:
      BOLD.test(name) || (numberAt(descriptor, "FontWeight") ?? 0) >= 600 || (flags & FORCE_BOLD_FLAG) > 0,
    italic: ITALIC.test(name) || ((flags & ITALIC_FLAG) > 0 && slant > 4),
    symbolic: SYMBOLIC.test(name),
    em: emOf(font),
    textOf,
  };
}

const typefaces = new WeakMap<SourceFont, Typeface>();

export function typefaceOf(font: SourceFont): Typeface {
  const typeface = typefaces.get(font) ?? describe(font);
  typefaces.set(font, typeface);
  return typeface;
}
