// What is better left as it is than painted over.
import type { Raster, TextRegion } from "@isoglot/model";
import { grow, holdsCentre, turnBox } from "../geometry/box.js";
import { median, shareOf } from "../geometry/statistics.js";

/** Below this confidence a reading is as likely wrong as right. */
export const TOO_DOUBTFUL = 58;

const OPERATOR = /[=≠≈≡≤≥∑∏∫√∂∇±×÷^∈∞]/u;
const FUNCTION_NAME =
  /\b(?:a(?:rc)?)?(?:sinh?|cosh?|tanh?|cot|sec|log|exp|lim|max|min|det|mod|arg|sup|inf|var)\b/gi;
const WORD = /\p{Lo}|(?=[\p{sc=Latin}\p{sc=Cyrillic}]{3})\P{Lo}{0,2}[aeiouyà-ÿа-я]|\p{sc=Greek}{4}/iu;
const TRADE_MARK = /^\S+(?: \S+)?\s?[®™]$/u;
const MOST_WORDS_OF_A_LOGO = 3;
/** The share of the pixels around the words that an emblem takes, and how many levels it stands off their ground. */
const EMBLEM_SHARE = { least: 0.04, most: 0.6 };
const EMBLEM_CONTRAST = 40;
const SAMPLES_ALONG = 48;

/** An operator, and no word but the names of functions. */
export function isFormula(text: string): boolean {
  return OPERATOR.test(text) && !WORD.test(text.replace(FUNCTION_NAME, " "));
}

function hasEmblem({ data, width, height }: Raster, regions: readonly TextRegion[]): boolean {
  const words = regions.map(({ box, size, angle }) => turnBox(grow(box, 0.2 * size), angle));
  const colors: number[][] = [];
  for (let row = 0.5; row < SAMPLES_ALONG; row++) {
    for (let column = 0.5; column < SAMPLES_ALONG; column++) {
      const [x, y] = [(column * width) / SAMPLES_ALONG, (row * height) / SAMPLES_ALONG];
      const at = (Math.floor(y) * width + Math.floor(x)) * 4;
      const point = { left: x, top: y, right: x, bottom: y };
      if (!words.some((box) => holdsCentre(box, point))) colors.push([...data.subarray(at, at + 3)]);
    }
  }
  const ground = [0, 1, 2].map((channel) => median(colors.map((color) => color[channel] ?? 0)));
  const share = shareOf(colors, (color) =>
    color.some((level, channel) => Math.abs(level - (ground[channel] ?? 0)) > EMBLEM_CONTRAST),
  );
  return share > EMBLEM_SHARE.least && share < EMBLEM_SHARE.most;
}

/** Whether all that a picture says is a name: a few words with capitals, beside an emblem. */
export function isLogo(regions: readonly TextRegion[], colour: Raster): boolean {
  const text = regions.map((region) => region.text).join(" ");
  const words = text.match(/\p{Lo}{1,3}|[\p{L}\p{M}]{2,}/gu) ?? [];
  if (words.length === 0 || words.length > MOST_WORDS_OF_A_LOGO || regions.length > 2) return false;
  if (/[!?:。]|\.$/u.test(text)) return false;
  return words.every((word) => !/^\p{Ll}/u.test(word)) && hasEmblem(colour, regions);
}

function reasonToKeep({ text, confidence }: TextRegion): TextRegion["kept"] {
  if (isFormula(text)) return "formula";
  if (TRADE_MARK.test(text)) return "logo";
  return confidence < TOO_DOUBTFUL ? "doubtful" : undefined;
}

/** Marks the regions that keep their pixels. No sentence runs into or out of one. */
export function withKept(regions: readonly TextRegion[], areLogo: boolean): TextRegion[] {
  const reasons = regions.map((region) => (areLogo ? "logo" : reasonToKeep(region)));
  return regions.map(({ runsOn, ...region }, index) => {
    const kept = reasons[index];
    return { ...region, ...(kept && { kept }), ...(runsOn && !kept && !reasons[index - 1] && { runsOn }) };
  });
}
