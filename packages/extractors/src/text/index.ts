import {
  type Extractor,
  hasWords,
  InlineBuilder,
  lineFinder,
  type Segment,
  type Slot,
  type SpliceLayout,
} from "@isoglot/model";
import { decodeText } from "@isoglot/platform/text-encoding";
import { splitParagraphs } from "./split-paragraphs.js";

/** How a hard-wrapped paragraph was wrapped, so that its translation can be wrapped alike. */
function wrappingOf(text: string, start: number, paragraph: string, column: number) {
  const indent = /[\r\n]+([^\S\r\n]*)/.exec(paragraph)?.[1];
  if (indent === undefined) return undefined;
  const lines = text.slice(start - column + 1, start + paragraph.length).split(/\r\n?|\n/);
  return { width: Math.max(...lines.map((line) => line.length)), column: column - 1, indent };
}

export const extractor: Extractor<SpliceLayout> = {
  async extract(bytes, { settings }) {
    const { text, encoding, warnings } = decodeText(bytes, settings);
    const positionOf = lineFinder(text);
    const segments: Segment[] = [];
    const slots: Slot[] = [];
    for (const range of splitParagraphs(text)) {
      const paragraph = text.slice(range.start, range.end);
      const builder = new InlineBuilder<string>((literal) => literal);
      builder.text(
        paragraph
          .split(/\r\n?|\n/)
          .map((line) => line.trim())
          .join(" "),
      );
      const { text: tagged, tags } = builder.finish();
      if (!hasWords(tagged)) continue;
      const id = String(segments.length + 1);
      const { line, column } = positionOf(range.start);
      segments.push({ id, text: tagged, place: `line ${line}` });
      const wrap = wrappingOf(text, range.start, paragraph, column);
      slots.push({ kind: "inline", escape: "plain", segment: id, tags, ...range, ...(wrap && { wrap }) });
    }
    return { segments, layout: { kind: "splice", encoding, slots }, warnings };
  },
};
