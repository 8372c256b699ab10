import { type Segment, stripTags, type Translations, type Warning } from "@isoglot/model";

/** Enough characters to find a text by. */
const QUOTE_LENGTH = 48;

function quoteOf(tagged: string): string {
  // Control characters would act on a terminal.
  const words = stripTags(tagged.replace(/<x\d+\/>/g, " ")).replace(/[\s\p{Cc}]+/gu, " ");
  const letters = [...words.trim()];
  return letters.length > QUOTE_LENGTH
    ? `${letters.slice(0, QUOTE_LENGTH).join("").trimEnd()}…`
    : letters.join("");
}

/** Gives a function that adds to each warning about a segment the words that the reader will see there. */
export function quoting(segments: readonly Segment[], translations: Translations) {
  let sources: Map<string, string> | undefined;
  const sourceOf = (segment: string) => {
    sources ??= new Map(segments.map(({ id, text }) => [id, text]));
    return sources.get(segment) ?? "";
  };
  return (warnings: readonly Warning[]): Warning[] =>
    warnings.map((warning) => {
      const { segment } = warning;
      const quote = segment && quoteOf(translations[segment]?.text ?? sourceOf(segment));
      return quote ? { ...warning, quote } : warning;
    });
}
