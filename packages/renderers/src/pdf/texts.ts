import type { PdfLayout, RenderInput } from "@isoglot/model";

/** What the fonts of the base install can set. */
const PLAIN_TEXT = /^[ -~\u00a0-\u024f\u0384-\u03ce\u0400-\u045f–—‘’“”…]*$/;
/** Below this confidence, what OCR read may not be what the scan says. */
const SURE_READING = 85;

/**
 * The texts to write, by segment id. A segment that came back as it went keeps its own glyphs, unless
 * others of its style on its page change: it would then stand out by its typeface and size.
 */
export function textsToSet({ segments, translations, layout }: RenderInput<PdfLayout>): Map<string, string> {
  const texts = new Map<string, string>();
  const unchanged = new Map<string, string>();
  for (const { id, text } of segments) {
    const translated = translations[id]?.text;
    if (translated !== undefined) (translated === text ? unchanged : texts).set(id, translated);
  }
  const styleOf = (segment: string) => {
    const { family, size, bold, italic } = layout.paragraphs[segment]?.style ?? {};
    return [family, size, bold, italic].join();
  };
  for (const { frames } of layout.pages) {
    const changing = new Set(frames.flatMap(({ segment }) => (texts.has(segment) ? styleOf(segment) : [])));
    for (const { segment, region } of frames) {
      const text = unchanged.get(segment);
      const isCertain = !region || region.confidence >= SURE_READING;
      if (text && isCertain && changing.has(styleOf(segment)) && PLAIN_TEXT.test(text))
        texts.set(segment, text);
    }
  }
  return texts;
}
