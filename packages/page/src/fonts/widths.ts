/** Roughly how wide common fonts run beside the face that stands in for them. The first match wins. */
const FONT_WIDTHS: [names: RegExp, factor: number, bold?: number][] = [
  [/narrow|condensed/i, 0.82],
  [/black|wide/i, 1.2],
  [/bookman/i, 1.2],
  [/verdana|montserrat|dejavu/i, 1.14, 1.17],
  [/georgia|palatino|antiqua|schoolbook|^century$/i, 1.1],
  [/century gothic|lucida sans|open sans|noto sans|poppins/i, 1.08],
  [/comic sans|candara/i, 1.05],
  [/gill sans|tw cen|impact|consolas/i, 0.92],
];

/** Joined letters run narrower than the estimate for a character that no face of the base install has. */
const ARABIC_WIDTH = 0.75;

/** Corrects a measure of text that another program will set, in a font that is known only by its name. */
export function widthFactor(family: string, text: string, isBold = false): number {
  if (/\p{sc=Arab}/u.test(text)) return ARABIC_WIDTH;
  const [, factor = 1, bold = factor] = FONT_WIDTHS.find(([names]) => names.test(family)) ?? [];
  return isBold ? bold : factor;
}
