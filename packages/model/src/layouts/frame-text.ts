import { parseInline, stripTags } from "../inline-tags.js";
import type { FrameParagraph, StyledText } from "./text-frames.js";
import { cutLines } from "./typed-lines.js";

/** It ends a line without being a line that was typed. */
const LINE_SEPARATOR = "\u2028";

/** A paragraph's own segment, then those of its further columns. */
export function segmentsOfParagraph({ segment, after }: FrameParagraph): string[] {
  return [segment, ...after.map((text) => text.segment)].filter((id) => id !== undefined);
}

/** All that a paragraph shows, with `textOf` giving each segment's source or its translation. */
export function shownTexts(paragraph: FrameParagraph, textOf: (segment: string) => string): StyledText[] {
  const { segment, line, original, style, tags, before, after } = paragraph;
  const whole = segment ? textOf(segment) : "";
  const styles = [style];
  const texts = [...before];
  for (const token of parseInline(line ? (cutLines(whole, line.ends)[line.index] ?? "") : whole)) {
    const tag = token.kind === "text" ? undefined : tags[token.id - 1];
    if (token.kind === "text") texts.push({ text: token.text, style: styles.at(-1) ?? style });
    else if (token.kind === "open") styles.push(tag?.style ?? style);
    else if (token.kind === "close") styles.pop();
    else if (tag) texts.push(tag);
  }
  const columns = after.map((text) =>
    text.segment ? { ...text, text: stripTags(textOf(text.segment)) } : text,
  );
  if (original === undefined || original === whole) return [...texts, ...columns];
  return [
    ...shownTexts({ ...paragraph, after: [] }, () => original),
    { text: LINE_SEPARATOR, style },
    ...texts,
    ...columns,
  ];
}
