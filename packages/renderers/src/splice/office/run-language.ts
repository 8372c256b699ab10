import { describeLanguage, type Language } from "@isoglot/model";
import { attributesOf, type Properties, removeChild, setChild } from "./edit-element.js";

/** ECMA-376 §17.3.2.28, as far as `lang`. */
const WORD_ORDER =
  `ins del moveFrom moveTo rStyle rFonts b bCs i iCs caps smallCaps strike dstrike outline shadow
  emboss imprint noProof snapToGrid vanish webHidden color spacing w kern position sz szCs highlight u effect
  bdr shd fitText vertAlign rtl cs em lang`.split(/\s+/);

/** ECMA-376 §21.1.2.3.9, as far as `ea`. */
const DRAWING_ORDER = `ln noFill solidFill gradFill blipFill pattFill grpFill effectLst effectDag highlight
  uLnTx uLn uFillTx uFill latin ea`.split(/\s+/);

/** By script: a font that Office has on Windows and macOS, and the names of others that do as well. */
const EAST_ASIAN_FONTS: Record<string, { font: string; others: RegExp }> = {
  Hans: {
    font: "Microsoft YaHei",
    others: /SimSun|SimHei|DengXian|YaHei|KaiTi|FangSong|\bSC\b|[宋黑楷]体|等线|雅黑|仿宋/i,
  },
  Hant: { font: "Microsoft JhengHei", others: /MingLiU|JhengHei|DFKai|\bTC\b|[明黑楷]體/i },
  Jpan: {
    font: "Yu Gothic",
    others: /Mincho|^(MS|Yu) .*Gothic|Meiryo|Hiragino|\bJP\b|明朝|ゴシック|メイリオ/i,
  },
  Kore: { font: "Malgun Gothic", others: /Malgun|Batang|Gulim|Dotum|Nanum|\bKR\b|\p{sc=Hangul}/iu },
};

/** Scripts for which Word reads a run's second set of properties (`bCs`, `szCs`), besides right-to-left ones. */
const COMPLEX_SCRIPTS = new Set(
  "Deva Beng Guru Gujr Orya Taml Telu Knda Mlym Sinh Thai Laoo Tibt Khmr Mymr".split(" "),
);
const COMPLEX_TWINS = { b: "bCs", i: "iCs", sz: "szCs" };

export const isComplexScript = ({ direction, script }: Language) =>
  direction === "rtl" || COMPLEX_SCRIPTS.has(script);

/** What a run's own characters ask for. */
export interface RunScript {
  rightToLeft: boolean;
  eastAsian: boolean;
}

/** Office knows its proofing languages by language and region. */
function officeTag({ base, script, region }: Language): string {
  const isUsualScript = base === "zh" || describeLanguage(base).script === script;
  const needsScript = !isUsualScript || ["sr", "az", "uz", "bs"].includes(base);
  return [base, needsScript && script, region].filter(Boolean).join("-");
}

/** The font to name, where the run holds East Asian text and its own font does not suit the language. */
function neededFont({ script }: Language, run: RunScript, current = ""): string | undefined {
  const fonts = run.eastAsian ? EAST_ASIAN_FONTS[script] : undefined;
  return fonts && !fonts.others.test(current) ? fonts.font : undefined;
}

function setWordFonts(properties: Properties, w: string, language: Language, run: RunScript): void {
  const old = attributesOf(properties, "rFonts");
  const fonts = { ...old };
  const font = neededFont(language, run, fonts[`${w}eastAsiaTheme`] ?? fonts[`${w}eastAsia`]);
  if (font) {
    fonts[`${w}eastAsia`] = font;
    delete fonts[`${w}eastAsiaTheme`];
  }
  // The hint picks the font of quotation marks and accented letters, so it follows the text.
  if (run.eastAsian) fonts[`${w}hint`] = "eastAsia";
  else delete fonts[`${w}hint`];
  if (Object.keys(fonts).length > 0) setChild(properties, WORD_ORDER, "rFonts", fonts);
  else removeChild(properties, "rFonts");
}

/** Bold, italic and size are held once for each kind of script. The pair that showed is copied to the other. */
export function matchTwins(properties: Properties, toComplex: boolean): void {
  for (const [simple, complex] of Object.entries(COMPLEX_TWINS)) {
    const [from, to] = toComplex ? [simple, complex] : [complex, simple];
    const attributes = attributesOf(properties, from);
    if (attributes) setChild(properties, WORD_ORDER, to, attributes);
    else if (toComplex) removeChild(properties, to);
  }
}

/** `w` is the prefix of the attributes. */
export function setWordLanguage(properties: Properties, w: string, target: string, run: RunScript): void {
  const language = describeLanguage(target);
  const isComplex = isComplexScript(language);
  const wasComplex = ["rtl", "cs"].some((local) => {
    const flag = attributesOf(properties, local);
    return flag && !["0", "false", "off"].includes(flag[`${w}val`] ?? "");
  });
  if (wasComplex !== isComplex && (isComplex || !run.rightToLeft)) matchTwins(properties, isComplex);
  if (!isComplex) removeChild(properties, "cs");
  if (run.rightToLeft) setChild(properties, WORD_ORDER, "rtl");
  else removeChild(properties, "rtl");
  setWordFonts(properties, w, language, run);

  // Word holds a language for each kind of script.
  const languages = { ...attributesOf(properties, "lang") };
  if (language.script in EAST_ASIAN_FONTS) languages[`${w}eastAsia`] = officeTag(language);
  else if (language.direction === "ltr") languages[`${w}val`] = officeTag(language);
  if (isComplex) languages[`${w}bidi`] = officeTag(language);
  setChild(properties, WORD_ORDER, "lang", languages);
}

export function setDrawingLanguage(properties: Properties, target: string, run: RunScript): void {
  const language = describeLanguage(target);
  properties.attributes.lang = officeTag(language);
  delete properties.attributes.err;
  if (!run.rightToLeft) removeChild(properties, "rtl");
  const font = neededFont(language, run, attributesOf(properties, "ea")?.typeface);
  if (font) setChild(properties, DRAWING_ORDER, "ea", { typeface: font });
}
