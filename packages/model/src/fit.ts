import { parseInline, printInline, stripTags } from "./inline-tags.js";

/** Text set at this share of its size or more looks as it did. Below it, shorter wording is asked for. */
export const SLIGHT_SHRINKING = 0.9;
/** Speech up to this many times its natural speed sounds natural. Above it, shorter wording is asked for. */
export const SLIGHT_HASTE = 1.2;

/** How the translations in one box fit it: a shape, a table, a cell or a span of time. Plain JSON. */
export interface Fit {
  /** Names the box among those of its document. */
  box: string;
  /** The ids of the segments in it. */
  segments: string[];
  place?: string;
  /** What a person would call the box: a shape's name in quotes, or "a diagram". */
  name?: string;
  /** The share of its original size that the text is set at. */
  scale: number;
  /** Whether all of the text can be read at that scale. */
  fits: boolean;
  /** The name of a neighbour that the text cannot be kept clear of. */
  runsInto?: string;
  /** Text in this box is never shrunk. */
  keepsSize?: boolean;
  /** Boxes that share this end up at one scale, as the shapes of a diagram do. */
  group?: string;
  /** Of speech: how many times its natural speed it needs. Its scale is 1, and its renderer reports on it. */
  speed?: number;
  /**
   * By segment id: the most characters, without tags, at which the box would fit. It is read only where the box
   * `isTight` and `settings.shorten` is on.
   */
  budgets?: Record<string, number>;
  /** What is wrong where it does not fit, if not that it is cut off: "no longer lines up with its figures". */
  fault?: string;
  /** What the renderer has found and will need again. Nobody else reads it. */
  notes?: Record<string, boolean | number | string | undefined>;
}

/** Whether a box is worth asking for shorter wording. */
export function isTight({ scale, fits, speed = 1 }: Pick<Fit, "scale" | "fits" | "speed">): boolean {
  return !fits || scale < SLIGHT_SHRINKING || speed > SLIGHT_HASTE;
}

/** Translations with their tags, by segment id. */
type Texts = Record<string, string>;

const mapTexts = <T>(texts: Texts, change: (text: string) => T): Record<string, T> =>
  Object.fromEntries(Object.entries(texts).map(([id, text]) => [id, change(text)]));

/** The budgets at which each text keeps one share of its length. */
export function budgetsByShare(texts: Texts, share: number): Record<string, number> {
  return mapTexts(texts, (text) => Math.max(1, Math.floor(stripTags(text).length * share)));
}

/** The start of a text, with all of its tags. */
export function cutToShare(text: string, share: number): string {
  let left = Math.max(1, Math.floor(stripTags(text).length * share));
  const tokens = parseInline(text).map((token) => {
    if (token.kind !== "text") return token;
    const kept = token.text.slice(0, left).replace(/\p{Surrogate}$/u, "");
    left = Math.max(0, left - token.text.length);
    return { ...token, text: kept };
  });
  return printInline(tokens);
}

/** Each halves the doubt, so six leave less than 2% of the length. */
const TRIALS = 6;

/** Measures budgets: it cuts the texts to ever nearer lengths, and asks each time whether they then fit. */
export function budgetsByTrial(texts: Texts, fits: (cut: Texts) => boolean): Record<string, number> {
  let [fitting, tooLong] = [0, 1];
  for (let trial = 0; trial < TRIALS; trial++) {
    const share = (fitting + tooLong) / 2;
    if (fits(mapTexts(texts, (text) => cutToShare(text, share)))) fitting = share;
    else tooLong = share;
  }
  return budgetsByShare(texts, fitting);
}
